package org.eigenbridge.solvers.verify;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.eigenbridge.solvers.cones.Cone;
import org.eigenbridge.solvers.linalg.Eigen;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.linalg.Vectors;
import org.eigenbridge.solvers.problem.AffineFunction;
import org.eigenbridge.solvers.problem.Candidate;
import org.eigenbridge.solvers.problem.Constraint;
import org.eigenbridge.solvers.problem.Dual;
import org.eigenbridge.solvers.problem.Objective;
import org.eigenbridge.solvers.problem.Problem;

/**
 * A convex objective at a point, with the affine function below it that the point's dual gives.
 *
 * @param point the point, its duals scaled into the objective's dual set
 * @param noise what round-off and a dual outside that set may have done to the value
 * @param minorant empty if the objective needs a dual and has no usable one
 * @param own the objective's matrices with their dual
 * @param ceiling the most that the minorant can prove
 */
record ObjectiveValue(
    Candidate.Point point,
    double value,
    double noise,
    Optional<Lagrangian> minorant,
    List<Multiplier> own,
    double ceiling) {
  static ObjectiveValue at(
      Problem problem, Candidate.Point point, List<Slack> slacks, Precision precision) {
    if (problem.objective() instanceof Objective.Spectral spectral) {
      return ofEigenvalues(spectral, point, precision);
    }
    return problem.objective() instanceof Objective.GeneralizedEigenvalue pair
        ? ofPair(pair, point, precision)
        : ofSum(problem, point, slacks, precision);
  }

  private static ObjectiveValue alone(double[] x, double value) {
    return new ObjectiveValue(
        new Candidate.Point(x, List.of()), value, 0, Optional.empty(), List.of(), 0);
  }

  private static Slack slackOf(AffineFunction function, double[] x, boolean precise) {
    return new Slack(new Constraint.MatrixInequality("the objective", function, false), x, precise);
  }

  /** The minorant lacks the penalties' -<Z, F(x)>, which is added as for any constraint. */
  private static ObjectiveValue ofSum(
      Problem problem, Candidate.Point point, List<Slack> slacks, Precision precision) {
    double[] x = point.x();
    double value = problem.objective() instanceof Objective.Linear linear ? linear.value(x) : 0;
    double noise = 0;

    Lagrangian minorant = new Lagrangian(precision, problem.cost(), problem.costConstant());
    for (int k = 0; k < slacks.size(); k++) {
      if (problem.constraints().get(k) instanceof Constraint.Penalty term) {
        Slack slack = slacks.get(k);
        Matrix at = slack.sparse.isPresent() ? term.function().value(x) : slack.dense.rounded();
        double penalty = Cone.of(term).penalty(at);
        value += penalty;
        noise += Vectors.EPSILON * Math.abs(penalty);
        if (k < point.duals().size()) {
          Matrix dual = point.duals().get(k).dense().rounded();
          minorant.addConstant(-Cone.of(term).conjugate(dual));
          // Both are computed in double, whatever the precision.
          noise += Vectors.EPSILON * Vectors.absoluteDot(at.data(), dual.data());
        }
      }
    }
    return new ObjectiveValue(
        point, value, noise, Optional.of(minorant), List.of(), Double.POSITIVE_INFINITY);
  }

  private static ObjectiveValue ofEigenvalues(
      Objective.Spectral spectral, Candidate.Point point, Precision precision) {
    double[] x = point.x();
    Slack slack = slackOf(spectral.function(), x, precision == Precision.ALL);
    double[] eigenvalues =
        Eigen.valuesOf(
            slack.sparse.isPresent() ? spectral.function().value(x) : slack.dense.rounded());
    double size = point.objectiveDual().map(dual -> dualSize(spectral, dual.rounded())).orElse(0.0);
    if (!(size > 0)) {
      return alone(x, spectral.valueOf(eigenvalues));
    }
    Candidate.Point scaled = point.withDualsTimes(1 / size);
    Multiplier own = new Multiplier(slack, scaled.objectiveDual().orElseThrow());
    Lagrangian minorant = new Lagrangian(precision, new double[x.length], 0);
    minorant.add(1, spectral.function(), own.dual());
    double noise =
        Vectors.maxAbs(slack.errors)
            + Vectors.EPSILON * Vectors.maxAbs(eigenvalues)
            + outside(spectral, own) * 2 * Vectors.maxAbs(eigenvalues);
    return new ObjectiveValue(
        scaled,
        spectral.valueOf(eigenvalues),
        noise,
        Optional.of(minorant),
        List.of(own),
        Double.POSITIVE_INFINITY);
  }

  /** Duals have trace 1, trace k for a sum, and a nuclear norm of at most 1 for the radius. */
  private static double dualSize(Objective.Spectral spectral, Dual dual) {
    if (spectral instanceof Objective.SpectralRadius) {
      return Math.max(1, Vectors.sum(Vectors.map(Eigen.valuesOf(dual.dense()), Math::abs)));
    }
    return dual.trace() / (spectral instanceof Objective.EigenvalueSum sum ? sum.count() : 1);
  }

  /** How far the dual's eigenvalues lie outside their range, beyond their own round-off. */
  private static double outside(Objective.Spectral spectral, Multiplier own) {
    boolean capped = spectral instanceof Objective.EigenvalueSum;
    if (spectral instanceof Objective.SpectralRadius
        || (!capped && own.dual().form() == Dual.Form.FACTOR)) {
      return 0;
    }
    double[] values = Eigen.valuesOf(own.dual().rounded().dense());
    return Vectors.sum(
        Vectors.map(values, value -> Math.max(0, Math.max(-value, value - 1) - Vectors.EPSILON)));
  }

  /**
   * If <Z, F - level G> - sum <Z_k, F_k> is a constant that is not negative, then no feasible x has
   * a value below the level. With <Z, G(x)> = 1, a negative one is in the objective's units.
   */
  private static ObjectiveValue ofPair(
      Objective.GeneralizedEigenvalue pair, Candidate.Point point, Precision precision) {
    double[] x = point.x();
    double value = PairValue.at(pair, x);
    double size =
        point.objectiveDual().map(dual -> dual.dense().dot(pair.weight().value(x))).orElse(0.0);
    if (!(size > 0)) {
      return alone(x, value);
    }
    Candidate.Point scaled = point.withDualsTimes(1 / size);
    Dual dual = scaled.objectiveDual().orElseThrow();
    Lagrangian minorant = new Lagrangian(precision, new double[x.length], point.level());
    minorant.add(1, pair.function(), dual);
    minorant.add(-point.level(), pair.weight(), dual);
    List<Multiplier> own =
        Stream.of(pair.function(), pair.weight().times(point.level()))
            .map(part -> new Multiplier(slackOf(part, x, false), dual))
            .toList();
    double noise = own.stream().mapToDouble(one -> one.shortfall().worth(one.slack().sizes)).sum();
    return new ObjectiveValue(scaled, value, noise, Optional.of(minorant), own, point.level());
  }
}

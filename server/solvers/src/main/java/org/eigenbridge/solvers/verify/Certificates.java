package org.eigenbridge.solvers.verify;

import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.linalg.PreciseMatrix;
import org.eigenbridge.solvers.linalg.Vectors;
import org.eigenbridge.solvers.problem.AffineFunction;
import org.eigenbridge.solvers.problem.AffineMap;
import org.eigenbridge.solvers.problem.Candidate;
import org.eigenbridge.solvers.problem.Constraint;
import org.eigenbridge.solvers.problem.Dual;
import org.eigenbridge.solvers.problem.LinearMap;
import org.eigenbridge.solvers.problem.Operator;
import org.eigenbridge.solvers.problem.Problem;

/** Checks certificates, summing in triple-double. */
record Certificates(Problem problem) {
  private static final Matrix TRIPLE = PreciseMatrix.tripled(new Matrix(0, 0));

  /** The cost less the sum of <Z_k, F_k(x)> over some constraints. */
  private Lagrangian lagrangian(
      double[] cost, List<Dual> duals, ConeElements elements, Predicate<Constraint> counts) {
    Lagrangian sum = new Lagrangian(TRIPLE, cost, 0);
    for (int k = 0; k < duals.size(); k++) {
      Constraint constraint = problem.constraints().get(k);
      if (counts.test(constraint)) {
        sum.add(-1, constraint.function(), duals.get(k));
        sum.addTerms(
            constraint.function().mapMagnitudes(datum -> datum),
            elements.add(constraint, duals.get(k), /* dual= */ true));
      }
    }
    return sum;
  }

  /** Farkas: sum <Z_k, F_k(x)> is a negative constant, or 0 with weight on a strict inequality. */
  Verdict infeasibility(List<Dual> duals) {
    double[] zero = new double[problem.variableCount()];
    ConeElements elements = new ConeElements(problem);
    Lagrangian sum = lagrangian(zero, duals, elements, any -> true);
    double deficit = sum.constantTerms > 0 ? sum.constant() / sum.constantTerms : 0;
    double size = sum.constant();
    OptionalDouble error = elements.accepted(sum.residual(), deficit);
    if (error.isEmpty()) {
      size =
          IntStream.range(0, duals.size())
              .filter(k -> problem.constraints().get(k).isStrict())
              .mapToDouble(k -> duals.get(k).trace())
              .sum();
      Lagrangian strict = lagrangian(zero, duals, new ConeElements(problem), Constraint::isStrict);
      error =
          elements.accepted(Math.max(sum.residual(), -deficit), size > 0 ? share(strict, sum) : 0);
    }
    if (error.isEmpty()) {
      return Verdict.failed(new Candidate.Infeasibility(duals));
    }
    double factor = 1 / size;
    return new Verdict(
        new Candidate.Infeasibility(
            duals.stream().map(dual -> dual.rounded().times(factor)).toList()),
        Status.INFEASIBLE,
        Double.POSITIVE_INFINITY,
        Double.NaN,
        Residuals.of(error.getAsDouble()));
  }

  /** The largest share that a part has in any equation; all, if it has no terms to cancel. */
  private static double share(Lagrangian part, Lagrangian whole) {
    double[] own = Vectors.concatenate(part.terms, part.constantTerms);
    double[] all = Vectors.concatenate(whole.terms, whole.constantTerms);
    return Vectors.maxAbs(own) == 0
        ? 1
        : Vectors.maxAbs(Vectors.of(own.length, j -> own[j] > 0 ? own[j] / all[j] : 0));
  }

  /** The bound on a linear objective of duals whose equations hold as a certificate's must. */
  OptionalDouble bound(List<Dual> duals) {
    ConeElements elements = new ConeElements(problem);
    Lagrangian sum = lagrangian(problem.cost(), duals, elements, any -> true);
    return elements.accepted(sum.residual(), 1).stream()
        .map(error -> problem.costConstant() + sum.constant())
        .findFirst();
  }

  /**
   * The objective falls along the direction, and each constraint's linear part there is the given
   * element of its cone, or else is proved definite. The verdict is {@code INACCURATE} until a
   * feasible point joins it, since the problem may be infeasible instead.
   */
  Verdict ray(Matrix direction, Map<Integer, Dual> changes) {
    double[] rounded = direction.data();
    double[] far = Vectors.map(rounded, Math::abs);
    ConeElements elements = new ConeElements(problem);
    double residual = 0;
    for (int k = 0; k < problem.constraints().size(); k++) {
      Constraint constraint = problem.constraints().get(k);
      AffineMap function = constraint.function();
      Matrix miss;
      if (changes.containsKey(k) || problem.staysAlongRays(k)) {
        miss = Operator.of(function, /* precise= */ true).linear(PreciseMatrix.tripled(direction));
      } else if (function instanceof AffineFunction matrix
          && new Slack(
                  constraint.withFunction(matrix.withConstant(new Matrix(0, 0))), rounded, false)
              .isProvedDefinite()) {
        continue;
      } else {
        return Verdict.failed(new Candidate.Ray(rounded, rounded));
      }
      Matrix terms = function.mapMagnitudes(datum -> datum).linear(far);
      if (!problem.staysAlongRays(k)) {
        Matrix envelope =
            Matrix.vector(elements.add(constraint, changes.get(k), /* dual= */ false));
        miss.addScaled(-1, changes.get(k).dense());
        terms.addScaled(
            1, function instanceof LinearMap ? envelope : envelope.timesTranspose(envelope));
      }
      residual =
          Math.max(
              residual,
              miss.rounded().timesEntries(terms.map(sum -> sum > 0 ? 1 / sum : 0)).maxAbs());
    }
    double slope = problem.slope(rounded);
    double slopeTerms =
        problem
            .objective()
            .matrix()
            .map(function -> function.mapMagnitudes(datum -> datum).linear(far).norm())
            .orElseGet(() -> Vectors.absoluteDot(problem.cost(), far));
    OptionalDouble error = elements.accepted(residual, -slope / slopeTerms);
    return error.isPresent() && -slope > Verifier.ROUND_OFF * slopeTerms
        ? new Verdict(
            new Candidate.Ray(Vectors.times(-1 / slope, rounded), rounded),
            Status.INACCURATE,
            Double.NEGATIVE_INFINITY,
            Double.NaN,
            Residuals.of(error.getAsDouble()))
        : Verdict.failed(new Candidate.Ray(rounded, rounded));
  }
}

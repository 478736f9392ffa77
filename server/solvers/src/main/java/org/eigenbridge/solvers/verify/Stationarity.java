package org.eigenbridge.solvers.verify;

import java.util.List;
import org.eigenbridge.solvers.cones.Shortfall;
import org.eigenbridge.solvers.linalg.Eigen;
import org.eigenbridge.solvers.linalg.Vectors;
import org.eigenbridge.solvers.problem.AffineFunction;
import org.eigenbridge.solvers.problem.Candidate;
import org.eigenbridge.solvers.problem.Objective;
import org.eigenbridge.solvers.problem.Problem;

/**
 * Checks the first-order conditions of a nonconvex problem, which say that the step 0 is optimal
 * for its expansion. A user's function does not show its terms, and derivatives can vanish at a
 * solution: violations are absolute, and residuals are measured against the objective's derivatives
 * and value.
 */
record Stationarity(Problem problem, double tol) {
  /** The size below which derivatives count as absolute. */
  private static final double SMALL = 1e-3;

  Verdict check(Candidate.Point given) {
    double[] x = given.x();
    Problem local = problem.expandedAt(x);
    double[] zero = new double[x.length];
    Feasibility primal = new Feasibility(local, zero, tol, /* precise= */ false);
    List<Shortfall> shortfalls =
        primal.slacks.stream()
            .map(slack -> slack.shortfall(slack.errors, Vectors.map(slack.sizes, size -> 1 + size)))
            .toList();
    double violation = shortfalls.stream().mapToDouble(Shortfall::share).max().orElse(0);
    boolean strict =
        primal.slacks.stream()
            .allMatch(slack -> !slack.constraint.isStrict() || slack.isProvedDefinite());
    if (problem.objective() instanceof Objective.Feasibility) {
      Residuals residuals = new Residuals(violation, 0, Gap.NONE, strict, 0);
      return new Verdict(
          new Candidate.Point(x, List.of()),
          residuals.areWithin(tol) ? Status.FEASIBLE : Status.INACCURATE,
          0,
          Double.NaN,
          residuals);
    }
    ObjectiveValue objective =
        ObjectiveValue.at(local, given.withX(zero), primal.slacks, Precision.DOUBLE);
    Candidate.Point point = objective.point().withX(x);
    double error = 1;
    if (objective.minorant().isPresent() && point.duals().size() == local.constraints().size()) {
      Lagrangian lagrangian = objective.minorant().get();
      double size =
          local.objective() instanceof Objective.Spectral spectral
              ? Math.max(
                  SMALL,
                  largestDerivative(spectral.function(), x.length)
                      + Vectors.maxAbs(Eigen.valuesOf(spectral.function().constant()))
                          / (1 + Vectors.maxAbs(x)))
              : Vectors.maxAbs(local.cost()) > 0 ? Vectors.maxAbs(local.cost()) : SMALL;
      double outside = 0;
      double gained = objective.noise();
      for (int k = 0; k < point.duals().size(); k++) {
        Multiplier multiplier = new Multiplier(primal.slacks.get(k), point.duals().get(k));
        lagrangian.add(-1, local.constraints().get(k).function(), multiplier.dual());
        outside = Math.max(outside, Vectors.maxAbs(multiplier.shortfall().amounts()));
        gained += shortfalls.get(k).worth(multiplier.prices());
      }
      double gap = Math.abs(objective.value() - lagrangian.constant()) + gained;
      error =
          Math.max(
              Math.max(Vectors.maxAbs(lagrangian.gradient()), outside) / size,
              gap / (1 + Math.abs(objective.value())));
    }
    Residuals residuals = new Residuals(violation, error, Gap.NONE, strict, 0);
    return new Verdict(
        point,
        residuals.areWithin(tol) ? Status.STATIONARY : Status.INACCURATE,
        objective.value(),
        Double.NaN,
        residuals);
  }

  private static double largestDerivative(AffineFunction function, int variableCount) {
    double[] squares = new double[variableCount];
    function
        .mapMagnitudes(datum -> datum * datum)
        .addColumnSums(Vectors.filled(function.size(), 1), squares);
    return Math.sqrt(Vectors.maxAbs(squares) / function.size());
  }
}

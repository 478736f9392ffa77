package org.eigenbridge.solvers.verify;

import java.util.function.DoubleFunction;
import java.util.stream.Stream;
import org.eigenbridge.solvers.linalg.Bisection;
import org.eigenbridge.solvers.linalg.Eigen;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.linalg.SparseSymmetric;
import org.eigenbridge.solvers.linalg.Vectors;
import org.eigenbridge.solvers.problem.AffineFunction;
import org.eigenbridge.solvers.problem.Constraint;
import org.eigenbridge.solvers.problem.FunctionOperator;
import org.eigenbridge.solvers.problem.Operator;
import org.eigenbridge.solvers.problem.SparsePattern;

/** The smallest eigenvalue of a constraint at a point, with the right sign or else 0. */
public final class Margin {
  /** What a margin far below the matrix's size is found to. */
  private static final double RATIO = 1.001;

  /** Up to this order, factors in double-double take a few milliseconds. */
  private static final int QUICK_ORDER = 64;

  private Margin() {}

  /** For an LMI or for rows. Above the order of dense eigenvalues it may be an estimate. */
  public static double of(Constraint constraint, double[] x, double tol) {
    if (!(constraint.function() instanceof AffineFunction function)) {
      return Vectors.min(
          Operator.of(constraint.function(), /* precise= */ true).value(Matrix.vector(x)).data());
    } else if (function.size() > FunctionOperator.LARGEST_DENSE
        && SparsePattern.factorable(function).isEmpty()) {
      return -FunctionOperator.largestEigenvalue(function.times(-1), x);
    }
    Slack slack = new Slack(constraint, x, /* precise= */ false);
    double estimate =
        slack
            .sparse
            .map(SparseSymmetric::smallestEigenvalue)
            .orElseGet(() -> Eigen.margin(slack.dense));
    double noise = 4 * Vectors.maxAbs(slack.roundOff);
    if (Math.abs(estimate) * (RATIO - 1) > noise) {
      return estimate;
    }
    boolean precise =
        (function.size() <= QUICK_ORDER || constraint.isStrict() || noise > tol)
            && Precision.ALL.isAffordableFor(Stream.of(function));
    return Math.abs(estimate) > noise && !precise
        ? estimate
        : byFactors(precise ? new Slack(constraint, x, true) : slack, Math.abs(estimate) + noise);
  }

  /** Cholesky factors do not lose a small eigenvalue in the largest entries. */
  private static double byFactors(Slack slack, double most) {
    DoubleFunction<double[]> lowered = shift -> Vectors.map(slack.errors, error -> -shift - error);
    double least = most * Math.pow(Vectors.EPSILON, 3);
    if (slack.isDefiniteWith(lowered.apply(0))) {
      return Bisection.least(
          shift -> !slack.isDefiniteWith(lowered.apply(shift)), least, most, RATIO);
    }
    return slack.isDefiniteWith(Vectors.map(slack.errors, error -> error + Slack.NO_SIZE))
        ? 0
        : -Bisection.least(
            shift -> slack.isDefiniteWith(Vectors.filled(slack.errors.length, shift)),
            least,
            most,
            RATIO);
  }
}

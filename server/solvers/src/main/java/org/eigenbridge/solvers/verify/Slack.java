package org.eigenbridge.solvers.verify;

import java.util.Arrays;
import java.util.Optional;
import org.eigenbridge.solvers.cones.Cone;
import org.eigenbridge.solvers.cones.Shortfall;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.linalg.SparseSymmetric;
import org.eigenbridge.solvers.linalg.Vectors;
import org.eigenbridge.solvers.problem.AffineFunction;
import org.eigenbridge.solvers.problem.AffineMap;
import org.eigenbridge.solvers.problem.Constraint;
import org.eigenbridge.solvers.problem.Operator;
import org.eigenbridge.solvers.problem.SparsePattern;

/** One constraint's function at a point, with the sizes of the terms that it is the sum of. */
final class Slack {
  /** What evaluating an entry may lose, in units of the arithmetic's round-off and of its terms. */
  private static final double ROUNDINGS = 4;

  /** Up to this share of a row's terms, a violation is the round-off of a long sum. */
  static final double LONG_SUM = 64 * Vectors.EPSILON;

  /** The size of a row without terms. It keeps clear of underflow. */
  static final double NO_SIZE = 1e-200;

  final Constraint constraint;

  /** The same function of the data's magnitudes. */
  final AffineMap magnitudes;

  /** The terms of each row; for a matrix, of each diagonal entry. */
  final double[] sizes;

  /** What evaluation in double may do to each row; for a matrix, a shift of the diagonal. */
  final double[] roundOff;

  /** The same for the precision that was used. */
  final double[] errors;

  final Optional<SparseSymmetric> sparse;

  /** Empty if it is sparse. */
  final Matrix dense;

  private final double[] x;

  /** A sparse LMI is never precise, and is judged with no dense matrix of its order. */
  Slack(Constraint constraint, double[] x, boolean precise) {
    this.constraint = constraint;
    this.x = x;
    AffineMap function = constraint.function();
    Optional<SparsePattern.Factorable> factorable = SparsePattern.factorable(function);
    sparse = factorable.map(found -> found.value(x));
    dense =
        sparse.isPresent()
            ? new Matrix(0, 0)
            : Operator.of(function, precise).value(Matrix.vector(x));
    magnitudes =
        (factorable.isPresent() ? factorable.get().function() : function)
            .mapMagnitudes(datum -> datum);
    double[] far = Vectors.map(x, Math::abs);
    sizes = sizes(magnitudes, 1, far);
    double[] rows =
        magnitudes instanceof AffineFunction matrix
            ? Strictness.terms(matrix, far, sizes)
            : magnitudes.diagonal(1, far);
    // The errors of a matrix row's n entries add up to about sqrt(n) times one.
    roundOff =
        Vectors.of(
            rows.length,
            i -> ROUNDINGS * Vectors.EPSILON * Math.sqrt(rows[i]) * Math.sqrt(sizes[i]));
    errors = Vectors.times(dense.epsilon() / Vectors.EPSILON, roundOff);
    if (!Double.isFinite(Vectors.maxAbs(roundOff))) {
      throw new ArithmeticException("a constraint overflowed");
    }
  }

  /** A row without a term on the diagonal takes the size that its other entries call for. */
  private static double[] sizes(AffineMap magnitudes, double constantWeight, double[] x) {
    double[] own = magnitudes.diagonal(constantWeight, x);
    if (magnitudes instanceof AffineFunction matrix && Vectors.min(own) == 0) {
      double[] coupled =
          matrix.times(
              constantWeight, x, Vectors.map(own, size -> size > 0 ? 1 / Math.sqrt(size) : 0));
      double[] sums = matrix.times(constantWeight, x, Vectors.filled(own.length, 1));
      Arrays.setAll(
          own, i -> own[i] > 0 ? own[i] : coupled[i] > 0 ? coupled[i] * coupled[i] : sums[i]);
    }
    return Vectors.map(own, size -> Math.max(size, NO_SIZE));
  }

  /**
   * What each row's violation is measured against: the lesser of its own terms, and of 1 plus the
   * terms that it would have with no entry of x above 1. So neither tiny data nor a huge x earn any
   * tolerance, and a large constant earns only its round-off.
   */
  double[] units(double tol) {
    return unitsWithConstant(LONG_SUM / tol);
  }

  double[] unitsWithConstant(double weight) {
    double[] plain =
        sizes(magnitudes, weight, Vectors.map(x, entry -> Math.min(1, Math.abs(entry))));
    return Vectors.of(sizes.length, i -> Math.min(sizes[i], 1 + plain[i]));
  }

  /** At the worst that errors of these sizes allow. */
  Shortfall shortfall(double[] blur, double[] units) {
    return sparse.isPresent()
        ? Shortfall.along(
            units, share -> isDefiniteWith(Vectors.plus(Vectors.times(share, units), -1, blur)))
        : Cone.of(constraint).shortfall(dense, blur, units);
  }

  /** For a matrix: whether it has a Cholesky factor once this is added to its diagonal. */
  boolean isDefiniteWith(double[] diagonal) {
    return sparse.isPresent()
        ? sparse.get().isDefiniteWith(1, diagonal)
        : dense.plus(Matrix.diagonal(diagonal)).isDefinite();
  }

  /** How large each row may be; for a matrix, each diagonal entry. */
  double[] values() {
    return Vectors.plus(Vectors.map(constraint.function().diagonal(1, x), Math::abs), 1, roundOff);
  }

  /** For a matrix: true only if it is positive definite in exact arithmetic. */
  boolean isProvedDefinite() {
    AffineFunction function = (AffineFunction) constraint.function();
    return sparse.isPresent()
        ? Strictness.proves(function, x, sparse.get())
        : Strictness.proves(function, x, dense.rounded());
  }
}

package org.eigenbridge.solvers.verify.systems;

import java.util.Optional;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.linalg.PreciseMatrix;
import org.eigenbridge.solvers.linalg.Unsymmetric;
import org.eigenbridge.solvers.linalg.Vectors;

/** What the judges need in double-double, beyond the sums and products of {@link PreciseMatrix}. */
public final class Precise {
  /** The share of its terms by which a sum of up to 10,000 products may be off. */
  static final double ROUND_OFF = 1e-27;

  private Precise() {}

  /** A^-1 B in the precision of the operands; empty if A is singular in double. */
  public static Optional<Matrix> solve(Matrix a, Matrix b) {
    if (!(a instanceof PreciseMatrix || b instanceof PreciseMatrix)) {
      return Unsymmetric.solve(a, b);
    }
    Equilibration units = Equilibration.of(a);
    Matrix even = units.applied(a.rounded());
    Matrix x = (a.epsilon() < b.epsilon() ? a : b).zeros(b.rows(), b.columns());
    double size = 0;
    double last = Double.POSITIVE_INFINITY;
    // Each step gains as many digits as a solve in double has, until the residual has no more.
    while (last > ROUND_OFF * fineness(x) * size) {
      Optional<Matrix> step =
          Unsymmetric.solve(even, b.minus(a.times(x)).rounded().withRowsScaled(units.rows()));
      if (step.isEmpty() || !(step.get().maxAbs() < last / 2)) {
        break;
      }
      x.addScaled(1, step.get().withRowsScaled(units.columns()));
      last = step.get().maxAbs();
      size = Math.max(size, last);
    }
    return last <= Math.sqrt(x.epsilon()) * size ? Optional.of(x) : Optional.empty();
  }

  /**
   * Whether a symmetric matrix is positive definite by more than the round-off of forming and
   * factoring it. The answer is the same in any units.
   *
   * @param terms for each entry, the sum of the magnitudes that went into it
   */
  static boolean isDefinite(Matrix value, Matrix terms) {
    double[] roots = Vectors.map(value.diagonalEntries(), Math::sqrt);
    // Below this, underflow could exceed the margins.
    if (!(Vectors.min(roots) > 1e-130)) {
      return false;
    }
    double[] sums = terms.times(Vectors.map(roots, root -> 1 / root));
    double[] margins =
        Vectors.of(roots.length, i -> ROUND_OFF * roots[i] * (sums[i] + roots.length * roots[i]));
    return PreciseMatrix.of(PreciseMatrix.of(value).minus(Matrix.diagonal(margins))).isDefinite();
  }

  /** A matrix's round-off, as a share of that of double-double. */
  static double fineness(Matrix matrix) {
    return matrix.epsilon() / (Vectors.EPSILON * Vectors.EPSILON);
  }

  static Matrix magnitudes(Matrix matrix) {
    return matrix.rounded().map(Math::abs);
  }

  /** A copy in double-double or more, made symmetric. */
  static Matrix symmetric(Matrix matrix) {
    return PreciseMatrix.of(matrix).copy().symmetrize();
  }
}

package org.eigenbridge.solvers.lifting;

import java.util.Optional;
import org.eigenbridge.solvers.linalg.Cholesky;
import org.eigenbridge.solvers.linalg.Eigen;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.linalg.Vectors;
import org.eigenbridge.solvers.problem.AffineFunction;
import org.eigenbridge.solvers.problem.AffineMap;
import org.eigenbridge.solvers.problem.LinearMap;
import org.eigenbridge.solvers.problem.Objective;
import org.eigenbridge.solvers.problem.Quadratic;

/** Says that entries of x, from {@code first} on, equal a convex or concave function of others. */
public sealed interface Definition {
  /** Names the function in messages. */
  String label();

  int first();

  AffineMap argument();

  default int count() {
    return 1;
  }

  /** 1 for a convex function, and -1 for a concave one. */
  default int curvature() {
    return 1;
  }

  /** Whether no value is negative. */
  default boolean isNonnegative() {
    return true;
  }

  double[] values(double[] x);

  /** scale times a function of the eigenvalues. It is concave if the scale is negative. */
  record Spectral(
      String label, int first, Objective.Spectral function, double scale, boolean isNonnegative)
      implements Definition {
    @Override
    public AffineFunction argument() {
      return function.function();
    }

    @Override
    public int curvature() {
      return scale > 0 ? 1 : -1;
    }

    @Override
    public double[] values(double[] x) {
      return new double[] {scale * function.valueOf(Eigen.valuesOf(argument().value(x)))};
    }
  }

  /**
   * scale times the sum of the singular values of an E with so many rows. The argument is [0 E; E'
   * 0].
   */
  record Nuclear(String label, int first, AffineFunction argument, int rows, double scale)
      implements Definition {
    @Override
    public double[] values(double[] x) {
      return new double[] {
        scale / 2 * Vectors.sum(Vectors.map(Eigen.valuesOf(argument.value(x)), Math::abs))
      };
    }
  }

  /** A positive scale times log det. */
  record LogDet(String label, int first, AffineFunction argument, double scale)
      implements Definition {
    @Override
    public int curvature() {
      return -1;
    }

    @Override
    public boolean isNonnegative() {
      return false;
    }

    @Override
    public double[] values(double[] x) {
      return new double[] {
        scale
            * Cholesky.of(argument.value(x))
                .map(Cholesky::logDeterminant)
                .orElse(Double.NEGATIVE_INFINITY)
      };
    }
  }

  /**
   * A convex quadratic, of which the sum of the squares of a column is a copy up to rounding.
   *
   * @param argument that column
   */
  record Squares(String label, int first, LinearMap argument, Quadratic stated)
      implements Definition {
    /** The sum of the squares itself. */
    public Squares(String label, int first, LinearMap argument) {
      this(label, first, argument, new Quadratic(argument, Optional.empty()));
    }

    @Override
    public double[] values(double[] x) {
      return new double[] {stated.value(x)};
    }
  }

  /** The Euclidean norm of each run of so many entries of a column. */
  record Lengths(String label, int first, LinearMap argument, int width) implements Definition {
    @Override
    public int count() {
      return argument.size() / width;
    }

    @Override
    public double[] values(double[] x) {
      Matrix runs = argument.value(x).reshaped(width, count());
      return Vectors.of(count(), k -> Vectors.norm(runs.column(k)));
    }
  }

  /** The largest sum of {@code length} consecutive norms, each of a run as in {@link Lengths}. */
  record LargestSum(String label, int first, LinearMap argument, int width, int length)
      implements Definition {
    Lengths terms(int from) {
      return new Lengths(label, from, argument, width);
    }

    @Override
    public double[] values(double[] x) {
      double[] terms = terms(first).values(x);
      return new double[] {
        Vectors.maxAbs(
            new Matrix(length, terms.length / length, terms)
                .transposeTimes(Vectors.filled(length, 1)))
      };
    }
  }
}

package org.eigenbridge.solvers.problem;

import java.util.stream.IntStream;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.linalg.Vectors;

/** The multiplier of a constraint, or the dual matrix of a spectral objective. */
public record Dual(Form form, Matrix matrix) {
  /** How {@code matrix} is to be read. */
  public enum Form {
    /** The dual itself. */
    MATRIX,
    /** V, where the dual is V V'. */
    FACTOR,
    /** The diagonal of a file's diagonal block, as one column. */
    DIAGONAL
  }

  public static Dual of(Matrix matrix) {
    return new Dual(Form.MATRIX, matrix);
  }

  public static Dual ofFactor(Matrix factor) {
    return new Dual(Form.FACTOR, factor);
  }

  /** The dual with a factor multiplied out. */
  public Matrix dense() {
    return form == Form.FACTOR ? matrix.transpose().gram() : matrix;
  }

  /** An entry of a dual matrix, with no factor multiplied out. */
  public double get(int row, int column) {
    if (form != Form.FACTOR) {
      return matrix.get(row, column);
    }
    double sum = 0;
    for (int k = 0; k < matrix.columns(); k++) {
      sum += matrix.get(row, k) * matrix.get(column, k);
    }
    return sum;
  }

  /** As {@link AffineMap#addAdjoint}, with no factor multiplied out. */
  public void addAdjoint(double factor, AffineMap function, double[] target) {
    if (form == Form.FACTOR && function instanceof AffineFunction symmetric) {
      symmetric.addFactoredAdjoint(factor, matrix, target);
    } else {
      function.addAdjoint(factor, matrix, target);
    }
  }

  /** As {@link AffineMap#constantDot}, with no factor multiplied out. */
  public double constantDot(AffineMap function) {
    return form == Form.FACTOR && function instanceof AffineFunction symmetric
        ? Vectors.sum(
            Vectors.of(
                matrix.columns(), j -> symmetric.constantEntries().quadraticForm(matrix.column(j))))
        : function.constantDot(matrix);
  }

  /** A u with entry (i, j) of a dual matrix no larger than about u_i u_j. */
  public double[] envelope() {
    double[] roots = Vectors.of(matrix.rows(), i -> Math.sqrt(Math.abs(get(i, i))));
    boolean bounded =
        form == Form.FACTOR
            || IntStream.range(0, roots.length)
                .allMatch(
                    j ->
                        IntStream.range(0, j)
                            .allMatch(i -> Math.abs(get(i, j)) <= 2 * roots[i] * roots[j]));
    return bounded
        ? roots
        : Vectors.of(roots.length, j -> Math.sqrt(Vectors.maxAbs(matrix.column(j))));
  }

  public Dual rounded() {
    return new Dual(form, matrix.rounded());
  }

  /** The trace of a dual matrix. */
  public double trace() {
    return form == Form.FACTOR ? matrix.dot(matrix) : matrix.trace();
  }

  public Dual times(double factor) {
    return new Dual(form, matrix.times(form == Form.FACTOR ? Math.sqrt(factor) : factor));
  }
}

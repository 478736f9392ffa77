package org.eigenbridge.solvers.verify.systems;

import org.eigenbridge.solvers.linalg.Matrix;

/** A complex matrix as two real ones of one size. */
public record ComplexMatrix(Matrix real, Matrix imaginary) {
  /** The way back from {@link #embedded}. */
  public static ComplexMatrix ofEmbedded(Matrix embedded, int width) {
    int rows = embedded.rows() / width;
    int columns = embedded.columns() / width;
    return new ComplexMatrix(
        Matrix.of(rows, columns, (i, j) -> embedded.get(width * i, width * j)),
        Matrix.of(rows, columns, (i, j) -> width == 1 ? 0 : embedded.get(2 * i + 1, 2 * j)));
  }

  public boolean isReal() {
    return imaginary.maxAbs() == 0;
  }

  /**
   * With width 2, each entry a + jb as [a -b; b a], which keeps products, diagonal blocks and
   * Cholesky factors. With width 1, the real part.
   */
  public Matrix embedded(int width) {
    return Matrix.of(
        width * real.rows(),
        width * real.columns(),
        (i, j) ->
            i % width == j % width
                ? real.get(i / width, j / width)
                : (i % 2 - j % 2) * imaginary.get(i / 2, j / 2));
  }

  /** Entry (i, j) times 2^(rows[i] + columns[j]), which is exact unless it leaves the range. */
  public ComplexMatrix timesPowersOfTwo(int[] rows, int[] columns) {
    return new ComplexMatrix(scaled(real, rows, columns), scaled(imaginary, rows, columns));
  }

  private static Matrix scaled(Matrix part, int[] rows, int[] columns) {
    return Matrix.of(
        rows.length, columns.length, (i, j) -> Math.scalb(part.get(i, j), rows[i] + columns[j]));
  }
}

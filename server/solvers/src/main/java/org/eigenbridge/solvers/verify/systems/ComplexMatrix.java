package org.eigenbridge.solvers.verify.systems;

import org.eigenbridge.solvers.linalg.Eigen;
import org.eigenbridge.solvers.linalg.Matrix;

/** A complex matrix as two real ones of one size. */
public record ComplexMatrix(Matrix real, Matrix imaginary) {
  /** The way back from {@link #embedded}. */
  public static ComplexMatrix ofEmbedded(Matrix embedded, int width) {
    return ofColumns(
        Matrix.of(
            embedded.rows(), embedded.columns() / width, (i, j) -> embedded.get(i, width * j)),
        width);
  }

  /** The complex vectors that the columns of a real matrix stand for, beside an embedded one. */
  public static ComplexMatrix ofColumns(Matrix vectors, int width) {
    int rows = vectors.rows() / width;
    return new ComplexMatrix(
        Matrix.of(rows, vectors.columns(), (i, j) -> vectors.get(width * i, j)),
        Matrix.of(rows, vectors.columns(), (i, j) -> width == 1 ? 0 : vectors.get(2 * i + 1, j)));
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

  /** X + jY as [X -Y; Y X], in the precision of X. */
  public Matrix inBlocks() {
    int rows = real.rows();
    int columns = real.columns();
    return real.zeros(2 * rows, 2 * columns)
        .addBlock(0, 0, 1, real)
        .addBlock(rows, columns, 1, real)
        .addBlock(rows, 0, 1, imaginary)
        .addBlock(0, columns, -1, imaginary);
  }

  ComplexMatrix block(int row, int column, int height, int width) {
    return new ComplexMatrix(
        real.block(row, column, height, width), imaginary.block(row, column, height, width));
  }

  double spectralNorm() {
    Matrix whole = inBlocks();
    double size = whole.maxAbs();
    return size == 0
        ? 0
        : size * Math.sqrt(Eigen.valuesOf(whole.map(entry -> entry / size).gram())[0]);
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

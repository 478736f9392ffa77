package org.eigenbridge.solvers.problem;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.linalg.Vectors;

/** A tall matrix that is zero but for one band of rows, which may be an unformed identity. */
public final class Factor {
  private final int offset;
  private final int width;
  private final Matrix band;

  private Factor(int offset, int width, Matrix band) {
    this.offset = offset;
    this.width = width;
    this.band = band;
  }

  public static Factor identity(int offset, int order) {
    return new Factor(offset, order, null);
  }

  public static Factor of(int offset, Matrix band) {
    return new Factor(offset, band.columns(), band);
  }

  Factor shifted(int rows) {
    return new Factor(offset + rows, width, band);
  }

  /** The first row of the band. */
  public int offset() {
    return offset;
  }

  /** The number of rows in the band. */
  public int height() {
    return band == null ? width : band.rows();
  }

  public boolean isIdentity() {
    return band == null;
  }

  /** Whether a row of the whole factor has a nonzero. */
  boolean reaches(int row) {
    return row >= offset
        && row < offset + height()
        && IntStream.range(0, width).anyMatch(j -> get(row - offset, j) != 0);
  }

  /** The rows that are not zero, or null for an identity. */
  Matrix band() {
    return band;
  }

  /** An entry, with rows counted within the band. */
  double get(int row, int column) {
    return band != null ? band.get(row, column) : row == column ? 1 : 0;
  }

  double[] nonzerosByColumn() {
    return Vectors.of(
        width,
        j ->
            band == null
                ? 1
                : (double) Arrays.stream(band.column(j)).filter(entry -> entry != 0).count());
  }

  /** The band times b, which may be b itself. */
  Matrix bandTimes(Matrix b) {
    return band == null ? b : band.times(b);
  }

  /** b times the transposed band, which may be b itself. */
  Matrix timesBandTransposed(Matrix b) {
    return band == null ? b : b.timesTranspose(band);
  }

  /** The transposed factor times b. */
  public Matrix transposeTimes(Matrix b) {
    Matrix rows = b.block(offset, 0, height(), b.columns());
    return band == null ? rows : band.transposeTimes(rows);
  }

  /** b times the factor. */
  public Matrix premultiplied(Matrix b) {
    Matrix columns = b.columnRange(offset, offset + height());
    return band == null ? columns : columns.times(band);
  }

  /** The whole factor, with {@code order} rows. */
  public Matrix toMatrix(int order) {
    return new Matrix(order, width)
        .addBlock(offset, 0, 1, band == null ? Matrix.identity(width) : band);
  }

  /** a * this + b * other. */
  Factor combined(double a, Factor other, double b) {
    int first = Math.min(offset, other.offset);
    int end = Math.max(offset + height(), other.offset + other.height());
    Matrix sum = toMatrix(end).scale(a).addScaled(b, other.toMatrix(end));
    return of(first, sum.block(first, 0, end - first, width));
  }

  boolean sameAs(Factor other) {
    return offset == other.offset
        && width == other.width
        && (band == null
            ? other.band == null
            : other.band != null && Arrays.equals(band.data(), other.band.data()));
  }

  /** Diag(factors) times the factor. */
  Factor withRowsScaled(double[] factors) {
    return of(
        offset,
        (band == null ? Matrix.identity(width) : band)
            .withRowsScaled(Arrays.copyOfRange(factors, offset, offset + height())));
  }

  Factor map(DoubleUnaryOperator function) {
    return mapBand(own -> own.map(function));
  }

  Factor mapBand(UnaryOperator<Matrix> change) {
    return band == null ? this : of(offset, change.apply(band));
  }
}

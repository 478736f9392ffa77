package org.eigenbridge.solvers.linalg;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;

/**
 * A dense matrix, stored column by column. A vector is one column. Methods return a new matrix
 * unless they say "in place".
 */
public class Matrix {
  /** Transposes work on tiles of this order, which fit the first-level cache. */
  private static final int TILE = 32;

  /** To clear so many entries takes long enough to matter to a time limit. */
  private static final int HUGE = 1 << 25;

  final int rows;
  final int columns;
  final double[] data;

  /** The zero matrix. */
  public Matrix(int rows, int columns) {
    this(rows, columns, zeros(Math.multiplyExact(rows, columns)));
  }

  private static double[] zeros(int length) {
    return length < HUGE ? new double[length] : Backend.kernels().zeros(length);
  }

  /** Wraps {@code data} without copying it. */
  public Matrix(int rows, int columns, double[] data) {
    if ((long) rows * columns != data.length) {
      throw new IllegalArgumentException(data.length + " values for " + rows + " x " + columns);
    }
    Checkpoint.pass(data.length);
    this.rows = rows;
    this.columns = columns;
    this.data = data;
  }

  /** Wraps {@code values} as one column without copying them. */
  public static Matrix vector(double... values) {
    return new Matrix(values.length, 1, values);
  }

  public static Matrix ofRows(double[]... rows) {
    return of(rows.length, rows[0].length, (i, j) -> rows[i][j]);
  }

  public static Matrix of(int rows, int columns, EntryFunction entry) {
    Matrix result = new Matrix(rows, columns);
    for (int j = 0; j < columns; j++) {
      for (int i = 0; i < rows; i++) {
        result.data[i + j * rows] = entry.at(i, j);
      }
    }
    return result;
  }

  public static Matrix identity(int order) {
    return new Matrix(order, order).shift(1);
  }

  public static Matrix diagonal(double... values) {
    Matrix result = new Matrix(values.length, values.length);
    for (int i = 0; i < values.length; i++) {
      result.set(i, i, values[i]);
    }
    return result;
  }

  /** The matrices next to each other. There must be at least one. */
  public static Matrix sideBySide(List<Matrix> parts) {
    Matrix result = new Matrix(parts.get(0).rows, parts.stream().mapToInt(Matrix::columns).sum());
    int column = 0;
    for (Matrix part : parts) {
      result.addBlock(0, column, 1, part);
      column += part.columns;
    }
    return result;
  }

  /** The matrices on top of each other. There must be at least one. */
  public static Matrix stacked(List<Matrix> parts) {
    Matrix result = new Matrix(parts.stream().mapToInt(Matrix::rows).sum(), parts.get(0).columns);
    int row = 0;
    for (Matrix part : parts) {
      result.addBlock(row, 0, 1, part);
      row += part.rows;
    }
    return result;
  }

  public final int rows() {
    return rows;
  }

  public final int columns() {
    return columns;
  }

  /** The entries themselves, column by column. */
  public final double[] data() {
    return data;
  }

  public final double get(int row, int column) {
    return data[row + column * rows];
  }

  public final void set(int row, int column, double value) {
    data[row + column * rows] = value;
  }

  public final void add(int row, int column, double value) {
    data[row + column * rows] += value;
  }

  /** Adds an entry of a times one of b to an entry, in place. Each is an index into the data. */
  public void addProduct(int entry, Matrix a, int inA, Matrix b, int inB) {
    data[entry] += a.data[inA] * b.data[inB];
  }

  public Matrix copy() {
    return new Matrix(rows, columns, data.clone());
  }

  /** The same entries in another shape, shared. */
  public Matrix reshaped(int height, int width) {
    return new Matrix(height, width, data);
  }

  /** A zero matrix in this one's precision. */
  public Matrix zeros(int height, int width) {
    return new Matrix(height, width);
  }

  /** The entries in double, shared. */
  public Matrix rounded() {
    return this;
  }

  public Matrix block(int row, int column, int height, int width) {
    Matrix result = new Matrix(height, width);
    for (int j = 0; j < width; j++) {
      System.arraycopy(data, row + (column + j) * rows, result.data, j * height, height);
    }
    return result;
  }

  /** The columns {@code from} to {@code to - 1}. */
  public Matrix columnRange(int from, int to) {
    return new Matrix(rows, to - from, Arrays.copyOfRange(data, from * rows, to * rows));
  }

  public double[] column(int column) {
    return Arrays.copyOfRange(data, column * rows, (column + 1) * rows);
  }

  /** The columns as separate arrays, on which the JIT vectorises loops. */
  public double[][] splitColumns() {
    double[][] split = new double[columns][];
    Arrays.setAll(split, this::column);
    return split;
  }

  public double[] diagonalEntries() {
    double[] result = new double[rows];
    Arrays.setAll(result, i -> get(i, i));
    return result;
  }

  /** Adds {@code factor * part} to the sub-block at (row, column), in place. */
  public Matrix addBlock(int row, int column, double factor, Matrix part) {
    for (int j = 0; j < part.columns; j++) {
      Vectors.addScaled(
          data, row + (column + j) * rows, factor, part.data, j * part.rows, part.rows);
    }
    return this;
  }

  /** Adds {@code factor * other}, in place. */
  public Matrix addScaled(double factor, Matrix other) {
    Vectors.addScaled(data, factor, other.data);
    return this;
  }

  /** Multiplies by {@code factor}, in place. */
  public Matrix scale(double factor) {
    Vectors.scale(data, factor);
    return this;
  }

  /** Adds {@code amount} times the identity, in place. */
  public Matrix shift(double amount) {
    for (int i = 0; i < rows; i++) {
      add(i, i, amount);
    }
    return this;
  }

  /** Replaces a square matrix by its symmetric part, in place. */
  public Matrix symmetrize() {
    for (int tile = 0; tile < rows; tile += TILE) {
      for (int j = tile; j < rows; j++) {
        for (int i = tile, end = Math.min(tile + TILE, j); i < end; i++) {
          double mean = 0.5 * (data[i + j * rows] + data[j + i * rows]);
          data[i + j * rows] = mean;
          data[j + i * rows] = mean;
        }
      }
    }
    return this;
  }

  /** Copies the lower triangle over the upper one, in place. */
  public Matrix mirrorLower() {
    for (int tile = 0; tile < rows; tile += TILE) {
      for (int j = tile; j < rows; j++) {
        for (int i = tile, end = Math.min(tile + TILE, j); i < end; i++) {
          data[i + j * rows] = data[j + i * rows];
        }
      }
    }
    return this;
  }

  public Matrix plus(double factor, Matrix other) {
    return other.copyOf(this).addScaled(factor, other);
  }

  /** A copy of another matrix that is at least as precise as this one. */
  Matrix copyOf(Matrix other) {
    return other.copy();
  }

  /** Whether a Cholesky factorization in this matrix's precision runs to its end. */
  public boolean isDefinite() {
    return Cholesky.of(this).isPresent();
  }

  /** The relative round-off of this matrix's arithmetic. */
  public double epsilon() {
    return Vectors.EPSILON;
  }

  /** The entrywise inverse. */
  public Matrix reciprocals() {
    return map(entry -> 1 / entry);
  }

  public Matrix plus(Matrix other) {
    return plus(1, other);
  }

  public Matrix minus(Matrix other) {
    return plus(-1, other);
  }

  public Matrix times(double factor) {
    return copy().scale(factor);
  }

  public Matrix map(DoubleUnaryOperator function) {
    return new Matrix(rows, columns, Vectors.map(data, function));
  }

  /** The entrywise product. */
  public Matrix timesEntries(Matrix other) {
    return new Matrix(rows, columns, Vectors.timesEntries(data, other.data));
  }

  /** Diag(factors) times this matrix. */
  public Matrix withRowsScaled(double[] factors) {
    return of(rows, columns, (i, j) -> factors[i] * get(i, j));
  }

  /** This matrix times Diag(factors). */
  public Matrix withColumnsScaled(double[] factors) {
    return of(rows, columns, (i, j) -> get(i, j) * factors[j]);
  }

  public Matrix transpose() {
    Matrix result = new Matrix(columns, rows);
    for (int tile = 0; tile < columns; tile += TILE) {
      for (int i = 0; i < rows; i++) {
        for (int j = tile, end = Math.min(tile + TILE, columns); j < end; j++) {
          result.data[j + i * columns] = data[i + j * rows];
        }
      }
    }
    return result;
  }

  public Matrix times(Matrix other) {
    return product(false, other, false);
  }

  public Matrix transposeTimes(Matrix other) {
    return product(true, other, false);
  }

  public Matrix timesTranspose(Matrix other) {
    return product(false, other, true);
  }

  public double[] times(double[] vector) {
    return times(vector(vector)).data;
  }

  public double[] transposeTimes(double[] vector) {
    return transposeTimes(vector(vector)).data;
  }

  Matrix product(boolean transposed, Matrix other, boolean otherTransposed) {
    return Products.multiply(this, transposed, other, otherTransposed);
  }

  /** A'A. */
  public Matrix gram() {
    return rows == 0 || columns == 0 ? new Matrix(columns, columns) : Backend.kernels().gram(this);
  }

  /** The trace inner product. */
  public double dot(Matrix other) {
    return Vectors.dot(data, other.data);
  }

  public double trace() {
    return Vectors.sum(diagonalEntries());
  }

  /** The Frobenius norm. */
  public double norm() {
    return Vectors.norm(data);
  }

  /** The largest magnitude of an entry; NaN if there is a NaN. */
  public double maxAbs() {
    return Vectors.maxAbs(data);
  }

  /** An entry as a function of its position. */
  public interface EntryFunction {
    double at(int row, int column);
  }
}

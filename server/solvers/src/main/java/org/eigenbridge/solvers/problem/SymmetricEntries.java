package org.eigenbridge.solvers.problem;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.linalg.Parallel;
import org.eigenbridge.solvers.linalg.SparseStructure;
import org.eigenbridge.solvers.linalg.SparseSymmetric;
import org.eigenbridge.solvers.linalg.Vectors;

/** A symmetric matrix as the entries of its lower triangle, by column and then by row. */
public final class SymmetricEntries {
  /** Above this share of nonzeros, a product is quicker through the dense kernels. */
  private static final double DENSE_SHARE = 0.08;

  private final int[] rows;
  private final int[] columns;
  private final double[] values;

  public SymmetricEntries(int[] rows, int[] columns, double[] values) {
    this.rows = rows;
    this.columns = columns;
    this.values = values;
  }

  public static SymmetricEntries identity(int order) {
    int[] indices = IntStream.range(0, order).toArray();
    return new SymmetricEntries(indices, indices, Vectors.filled(order, 1));
  }

  /** The nonzeros in the lower triangle of a dense matrix. */
  public static SymmetricEntries of(Matrix symmetric) {
    EntryList entries = new EntryList();
    for (int j = 0; j < symmetric.columns(); j++) {
      for (int i = j; i < symmetric.rows(); i++) {
        entries.add(i, j, symmetric.get(i, j));
      }
    }
    return entries.asSymmetric();
  }

  public int count() {
    return values.length;
  }

  public int row(int entry) {
    return rows[entry];
  }

  public int column(int entry) {
    return columns[entry];
  }

  public double value(int entry) {
    return values[entry];
  }

  /** Adds a multiple to the lower triangle of target. */
  public void addToLower(double factor, Matrix target) {
    double[] data = target.data();
    int order = target.rows();
    for (int e = 0; e < values.length; e++) {
      data[rows[e] + columns[e] * order] += factor * values[e];
    }
  }

  void addDiagonal(double factor, double[] target) {
    for (int e = 0; e < values.length; e++) {
      if (rows[e] == columns[e]) {
        target[rows[e]] += factor * values[e];
      }
    }
  }

  /** The matrix, ready to be factored in a structure that covers its entries. */
  public SparseSymmetric on(SparseStructure structure) {
    return new SparseSymmetric(structure, rows, columns, values);
  }

  public Matrix toMatrix(int order) {
    Matrix result = new Matrix(order, order);
    addToLower(1, result);
    return result.mirrorLower();
  }

  /** The trace inner product with a symmetric matrix. */
  public double dot(Matrix symmetric) {
    double[] data = symmetric.data();
    int order = symmetric.rows();
    double sum = 0;
    for (int e = 0; e < values.length; e++) {
      sum += (rows[e] == columns[e] ? 1 : 2) * values[e] * data[rows[e] + columns[e] * order];
    }
    return sum;
  }

  /** Adds {@code factor} times this matrix times vector to target. */
  public void addProduct(double factor, double[] vector, double[] target) {
    for (int e = 0; e < values.length; e++) {
      double value = factor * values[e];
      target[rows[e]] += value * vector[columns[e]];
      if (rows[e] != columns[e]) {
        target[columns[e]] += value * vector[rows[e]];
      }
    }
  }

  /** v'Av. */
  public double quadraticForm(double[] vector) {
    double sum = 0;
    for (int e = 0; e < values.length; e++) {
      sum += (rows[e] == columns[e] ? 1 : 2) * values[e] * vector[rows[e]] * vector[columns[e]];
    }
    return sum;
  }

  /** B times this matrix. */
  public Matrix premultiplied(Matrix b) {
    int order = b.columns();
    int height = b.rows();
    if (height > 2
        && 2.0 * Arrays.stream(values).filter(value -> value != 0).count()
            > DENSE_SHARE * order * order) {
      return b.times(toMatrix(order));
    }
    if (height >= 64 && count() >= order) {
      return premultipliedByColumns(b);
    }
    Matrix result = new Matrix(height, order);

    for (int e = 0; e < values.length; e++) {
      Vectors.addScaled(
          result.data(), rows[e] * height, values[e], b.data(), columns[e] * height, height);
      if (rows[e] != columns[e]) {
        Vectors.addScaled(
            result.data(), columns[e] * height, values[e], b.data(), rows[e] * height, height);
      }
    }
    return result;
  }

  /** In slabs of rows that stay in the cache, with each column an array so that loops vectorise. */
  private Matrix premultipliedByColumns(Matrix b) {
    int order = b.columns();
    Matrix result = new Matrix(b.rows(), order);
    int slabs = Math.max(2, b.rows() / 128);
    Parallel.forEach(
        slabs,
        (double) b.rows() * count(),
        slab -> {
          int first = slab * b.rows() / slabs;
          int height = (slab + 1) * b.rows() / slabs - first;
          double[][] from = new double[order][];
          Arrays.setAll(
              from,
              j ->
                  Arrays.copyOfRange(
                      b.data(), first + j * b.rows(), first + height + j * b.rows()));
          double[][] to = new double[order][height];
          for (int e = 0; e < values.length; e++) {
            if (values[e] != 0) {
              Vectors.addScaled(to[rows[e]], values[e], from[columns[e]]);
              if (rows[e] != columns[e]) {
                Vectors.addScaled(to[columns[e]], values[e], from[rows[e]]);
              }
            }
          }
          for (int j = 0; j < order; j++) {
            System.arraycopy(to[j], 0, result.data(), first + j * b.rows(), height);
          }
        });
    return result;
  }

  public SymmetricEntries map(DoubleUnaryOperator function) {
    return new SymmetricEntries(rows, columns, Vectors.map(values, function));
  }

  SymmetricEntries mapEntries(int variable, AffineMap.EntryChange change) {
    return new SymmetricEntries(
        rows,
        columns,
        Vectors.of(count(), e -> change.apply(variable, rows[e], columns[e], values[e])));
  }

  public SymmetricEntries plus(SymmetricEntries other) {
    if (count() == 0 || other.count() == 0) {
      return count() == 0 ? other : this;
    }
    EntryList sum = new EntryList();
    addTo(1, sum);
    other.addTo(1, sum);
    return sum.asSymmetric();
  }

  void addTo(double factor, EntryList sum) {
    for (int e = 0; factor != 0 && e < values.length; e++) {
      sum.add(rows[e], columns[e], factor * values[e]);
    }
  }

  /** D A D, for D = Diag(factors). */
  public SymmetricEntries congruent(double[] factors) {
    return new SymmetricEntries(
        rows,
        columns,
        Vectors.of(count(), e -> factors[rows[e]] * values[e] * factors[columns[e]]));
  }

  public double maxAbs() {
    return Vectors.maxAbs(values);
  }
}

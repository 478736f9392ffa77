package org.eigenbridge.service.codec;

import java.util.ArrayList;
import java.util.List;
import org.eigenbridge.solvers.problem.MatrixVariable;
import org.eigenbridge.v1.Matrix;
import org.eigenbridge.v1.Product;
import org.eigenbridge.v1.SparseEntries;

/**
 * Expands L X R entry by entry, so that a sparse factor, such as that of G x <= h, is never formed.
 */
final class SparseProduct {
  /** Receives value * x[variable] at a position. */
  interface Sink {
    void accept(int variable, int row, int column, double value);
  }

  private SparseProduct() {}

  static boolean hasSparseFactor(Product product) {
    return (product.hasLeft() && !product.getLeft().hasDense())
        || (product.hasRight() && !product.getRight().hasDense());
  }

  /** The factors must fit X, which is given as the product uses it. */
  static void expand(Product product, double scale, MatrixVariable variable, Sink sink) {
    Matrix left = product.hasLeft() ? product.getLeft() : identity(variable.rows());
    Matrix right = product.hasRight() ? product.getRight() : identity(variable.columns());
    checkFinite("the left factor", left);
    checkFinite("the right factor", right);
    int[] pattern = variable.pattern();
    List<Entry> rightEntries = new ArrayList<>();
    Matrices.forEach(
        "the right factor",
        right,
        (row, column, value) -> {
          if (value != 0) {
            rightEntries.add(new Entry(row, column, value));
          }
        });
    Matrices.forEach(
        "the left factor",
        left,
        (row, inner, value) -> {
          for (Entry other : value == 0 ? List.<Entry>of() : rightEntries) {
            int index = pattern[inner + other.row * variable.rows()];
            if (index != 0) {
              sink.accept(
                  Math.abs(index) - 1,
                  row,
                  other.column,
                  Integer.signum(index) * scale * value * other.value);
            }
          }
        });
  }

  private record Entry(int row, int column, double value) {}

  private static void checkFinite(String name, Matrix factor) {
    Matrices.forEach(
        name,
        factor,
        (row, column, value) -> {
          if (!Double.isFinite(value)) {
            throw Matrices.notFinite(name, row, column, value);
          }
        });
  }

  private static Matrix identity(int order) {
    SparseEntries.Builder diagonal = SparseEntries.newBuilder();
    for (int k = 0; k < order; k++) {
      diagonal.addRows(k).addColumns(k).addValues(1);
    }
    return Matrix.newBuilder().setRows(order).setColumns(order).setSparse(diagonal).build();
  }
}

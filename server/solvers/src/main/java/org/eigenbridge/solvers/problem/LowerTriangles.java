package org.eigenbridge.solvers.problem;

import java.util.function.BinaryOperator;
import java.util.function.Consumer;
import org.eigenbridge.solvers.linalg.GramRoot;
import org.eigenbridge.solvers.linalg.Matrix;

/**
 * The lower triangles of all coefficient matrices in a basis Q, with a row for each entry and a
 * column for each variable. That is order^2 / 2 rows, so they come in slices.
 */
public final class LowerTriangles {
  private LowerTriangles() {}

  /**
   * Passes on the rows weights(i, j) (Q' F_k Q - centre_k I)(i, j) for i >= j.
   *
   * @param project takes W and V to the columns W' F_k V, as {@link Projection#of} does
   * @param weights has a row for each vector of Q, and a column for each j that is wanted
   */
  public static void forEachSlice(
      BinaryOperator<Matrix> project,
      Matrix basis,
      Matrix weights,
      double[] centre,
      Consumer<Matrix> sink) {
    int order = basis.columns();
    for (int first = 0, width; first < weights.columns(); first += width) {
      int height = order - first;
      long fitting = GramRoot.SLICE_ENTRIES / Math.max(1, (long) height * centre.length);
      width = (int) Math.min(weights.columns() - first, Math.max(1, fitting));
      Matrix projected =
          project.apply(basis.columnRange(first, order), basis.columnRange(first, first + width));
      Matrix rows = new Matrix(width * (2 * height - width + 1) / 2, centre.length);
      for (int k = 0, at = 0; k < centre.length; k++) {
        for (int j = 0; j < width; j++) {
          projected.add(j + j * height, k, -centre[k]);
          for (int i = j; i < height; i++) {
            rows.data()[at++] =
                weights.get(first + i, first + j) * projected.get(i + j * height, k);
          }
        }
      }
      sink.accept(rows);
    }
  }
}

package org.eigenbridge.solvers.linalg;

import java.util.ArrayList;
import java.util.List;

/**
 * Takes the rows of a tall matrix B in slices, and keeps a short matrix R with R'R = B'B. Only
 * orthogonal transformations are used, so B'B is never formed and B is never held whole.
 */
public final class GramRoot {
  /** The entries of a slice: few enough for any heap, and enough for the kernels' full speed. */
  public static final int SLICE_ENTRIES = 1 << 20;

  private final List<Matrix> held = new ArrayList<>();
  private final int columns;
  private long rows;

  public GramRoot(int columns) {
    this.columns = columns;
    held.add(new Matrix(0, columns));
  }

  public void add(Matrix slice) {
    held.add(slice);
    rows += slice.rows;
    // Each round factors the last triangle again, so it waits for twice as many new rows.
    if (rows >= 3L * columns && rows * columns >= SLICE_ENTRIES) {
      Matrix stacked = root();
      held.clear();
      held.add(Backend.kernels().triangularFactor(stacked));
      rows = columns;
    }
  }

  public Matrix root() {
    return Matrix.stacked(held);
  }
}

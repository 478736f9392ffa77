package org.eigenbridge.solvers.verify.systems;

import java.util.Arrays;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.linalg.Vectors;

/**
 * Powers of 2 for the rows and columns of a matrix that bring the largest entry of each near 1
 * (Ruiz).
 */
@SuppressWarnings("ArrayRecordComponent") // Shared and never changed; equality is not used.
public record Equilibration(double[] rows, double[] columns) {
  private static final int SWEEPS = 6;

  public static Equilibration of(Matrix matrix) {
    double[] rows = Vectors.filled(matrix.rows(), 1);
    double[] columns = Vectors.filled(matrix.columns(), 1);
    for (int sweep = 0; sweep < SWEEPS; sweep++) {
      double[] inRows = new double[rows.length];
      double[] inColumns = new double[columns.length];
      for (int j = 0; j < columns.length; j++) {
        for (int i = 0; i < rows.length; i++) {
          double size = Math.abs(rows[i] * matrix.get(i, j) * columns[j]);
          inRows[i] = Math.max(inRows[i], size);
          inColumns[j] = Math.max(inColumns[j], size);
        }
      }
      Arrays.setAll(rows, i -> rows[i] * inverseRoot(inRows[i]));
      Arrays.setAll(columns, j -> columns[j] * inverseRoot(inColumns[j]));
    }
    return new Equilibration(rows, columns);
  }

  private static double inverseRoot(double size) {
    return size > 0 ? Math.scalb(1.0, -Math.getExponent(size) / 2) : 1;
  }

  public Matrix applied(Matrix matrix) {
    return matrix.withRowsScaled(rows).withColumnsScaled(columns);
  }
}

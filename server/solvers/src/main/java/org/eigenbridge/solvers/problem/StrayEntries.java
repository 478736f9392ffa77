package org.eigenbridge.solvers.problem;

import java.util.Arrays;
import java.util.List;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.linalg.Vectors;

/** Finds the data that are negligible beside both their row and their column, as round-off is. */
final class StrayEntries {
  private static final double NEGLIGIBLE = 1e-6;

  /** The largest coefficient of each variable. */
  private final double[] columns;

  private final double leastConstant;
  private boolean found;

  /** Constants stay unless they are negligible beside {@code forcing} too. */
  StrayEntries(List<AffineMap> maps, int variableCount, double forcing) {
    columns = new double[variableCount];
    leastConstant = NEGLIGIBLE * forcing;
    maps.forEach(
        map ->
            forEachCoefficient(
                map,
                (variable, i, j, value) ->
                    columns[variable] = Math.max(columns[variable], Math.abs(value))));
    maps.stream()
        .filter(AffineFunction.class::isInstance)
        .flatMap(map -> ((AffineFunction) map).products().stream())
        .map(ProductTerm::variable)
        .distinct()
        .forEach(
            matrix ->
                Arrays.stream(matrix.pattern())
                    .filter(entry -> entry != 0)
                    .forEach(
                        entry ->
                            columns[Math.abs(entry) - 1] =
                                Math.max(columns[Math.abs(entry) - 1], 1)));
  }

  private static void forEachCoefficient(AffineMap map, ProductTerm.EntrySink sink) {
    if (map instanceof LinearMap rows) {
      for (int i = 0; i < rows.size(); i++) {
        for (int e = rows.start(i); e < rows.start(i + 1); e++) {
          sink.accept(rows.variable(e), i, i, rows.coefficient(e));
        }
      }
    } else {
      ((AffineFunction) map).withoutProducts().forEachCoefficientEntry(sink);
    }
  }

  /** Whether {@link #removedFrom} has removed any. */
  boolean found() {
    return found;
  }

  /** The same map with 0 for each. */
  AffineMap removedFrom(AffineMap map) {
    double[] rows = new double[map.size()];
    forEachCoefficient(
        map,
        (variable, i, j, value) -> {
          rows[i] = Math.max(rows[i], Math.abs(value));
          rows[j] = Math.max(rows[j], Math.abs(value));
        });
    if (map instanceof LinearMap column) {
      return column.mapEntries(
          (variable, i, j, value) ->
              kept(
                  value,
                  variable < 0
                      ? leastConstant
                      : NEGLIGIBLE * Math.min(rows[i], columns[variable])));
    }
    return ((AffineFunction) map)
        .mapEntries(
            (variable, i, j, value) ->
                kept(
                    value,
                    variable < 0
                        ? leastConstant
                        : NEGLIGIBLE * Math.min(Math.sqrt(rows[i] * rows[j]), columns[variable])),
            this::removedFrom);
  }

  private Matrix removedFrom(Matrix factor) {
    Matrix transposed = factor.transpose();
    double[] ofRows = Vectors.of(factor.rows(), i -> Vectors.maxAbs(transposed.column(i)));
    double[] ofColumns = Vectors.of(factor.columns(), j -> Vectors.maxAbs(factor.column(j)));
    return Matrix.of(
        factor.rows(),
        factor.columns(),
        (i, j) -> kept(factor.get(i, j), NEGLIGIBLE * Math.min(ofRows[i], ofColumns[j])));
  }

  private double kept(double value, double least) {
    found |= value != 0 && Math.abs(value) < least;
    return Math.abs(value) < least ? 0 : value;
  }
}

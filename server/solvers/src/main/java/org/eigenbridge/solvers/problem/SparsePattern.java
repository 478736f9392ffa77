package org.eigenbridge.solvers.problem;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.eigenbridge.solvers.linalg.Checkpoint;
import org.eigenbridge.solvers.linalg.MinimumDegree;
import org.eigenbridge.solvers.linalg.SparseGraph;
import org.eigenbridge.solvers.linalg.SparseStructure;
import org.eigenbridge.solvers.linalg.SparseSymmetric;

/**
 * Where a sparse function can be nonzero.
 *
 * @param function the same function, without product terms
 */
public record SparsePattern(AffineFunction function, SparseGraph graph) {
  /** With this share of all entries, a function is dense. */
  private static final double DENSE_SHARE = 0.9;

  /** Product terms that expand to more entries for each number that they store stay factored. */
  private static final double MOST_GROWTH = 2;

  /** A question takes several factorizations, so one must save this factor against a dense one. */
  private static final double LEAST_GAIN = 4;

  /** The time around each entry of a sparse factor, as operations of a dense factorization. */
  private static final double ENTRY_WORK = 600;

  /** A function without product terms, and the structure of its values' Cholesky factors. */
  public record Factorable(AffineFunction function, SparseStructure structure) {
    public SparseSymmetric value(double[] x) {
      return function.entries(1, x).on(structure);
    }
  }

  /** Empty unless sparse factors of its values are much cheaper than dense ones. */
  public static Optional<Factorable> factorable(AffineMap map) {
    if (!(map instanceof AffineFunction function) || !isCheaper(map.size(), 0, map.size())) {
      return Optional.empty();
    }
    return of(function)
        .map(
            pattern ->
                new Factorable(
                    pattern.function,
                    SparseStructure.of(pattern.graph, MinimumDegree.order(pattern.graph))))
        .filter(
            found -> isCheaper(map.size(), found.structure.flops(), found.structure.nonzeros()));
  }

  private static boolean isCheaper(double order, double flops, double entries) {
    return LEAST_GAIN * (flops + ENTRY_WORK * entries) < order * order * order / 3;
  }

  /** Empty for a dense function. The time and the memory are linear in the data. */
  public static Optional<SparsePattern> of(AffineFunction given) {
    AffineFunction function = expandedIfSparse(given);
    return function.products().isEmpty()
        ? graphOf(function).map(graph -> new SparsePattern(function, graph))
        : Optional.empty();
  }

  /** The function with its product terms multiplied out, if they are sparse; otherwise itself. */
  public static AffineFunction expandedIfSparse(AffineFunction function) {
    double stored = 0;
    double expanded = 0;
    for (ProductTerm term : function.products()) {
      MatrixVariable variable = term.variable();
      stored += (double) variable.rows() * variable.columns();
      stored += term.left().isIdentity() ? 0 : (double) term.left().height() * variable.rows();
      stored += term.right().isIdentity() ? 0 : (double) term.right().height() * variable.columns();
      expanded += term.expandedCount();
    }
    return expanded <= Math.min(MOST_GROWTH * stored, Math.pow(function.size(), 2) / 4)
        ? function.expanded()
        : function;
  }

  private static Optional<SparseGraph> graphOf(AffineFunction function) {
    int order = function.size();
    double triangle = order * (order + 1.0) / 2;
    List<SymmetricEntries> matrices = new ArrayList<>(List.of(function.constantEntries()));
    function.coefficients().forEach(coefficient -> matrices.add(coefficient.matrix()));
    double entries = function.expandedCount();
    // Repeats are dropped early where a bit for each position takes less room than the data.
    BitSet seen = triangle < Math.min(Long.SIZE * entries, Integer.MAX_VALUE) ? new BitSet() : null;
    IntStream.Builder rows = IntStream.builder();
    IntStream.Builder columns = IntStream.builder();
    long count = 0;
    for (SymmetricEntries matrix : matrices) {
      if (Math.max(count, matrix.count()) > DENSE_SHARE * triangle) {
        return Optional.empty();
      }
      Checkpoint.pass(matrix.count());
      for (int e = 0; e < matrix.count(); e++) {
        int row = matrix.row(e);
        int position = (int) (row * (row + 1L) / 2) + matrix.column(e);
        if (seen == null || !seen.get(position)) {
          rows.add(row);
          columns.add(matrix.column(e));
          count++;
          if (seen != null) {
            seen.set(position);
          }
        }
      }
    }
    return Optional.of(
        SparseGraph.ofEdges(order, rows.build().toArray(), columns.build().toArray()));
  }
}

package org.eigenbridge.solvers.problem;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.eigenbridge.solvers.linalg.CliqueTree;
import org.eigenbridge.solvers.linalg.Eigen;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.linalg.MinimumDegree;
import org.eigenbridge.solvers.linalg.PreciseMatrix;
import org.eigenbridge.solvers.linalg.SparseGraph;
import org.eigenbridge.solvers.linalg.SparseLdl;
import org.eigenbridge.solvers.linalg.SparseStructure;
import org.eigenbridge.solvers.linalg.Vectors;

/** A symmetric matrix Q, collected entry by entry, and a sparse R with R'R = Q if there is one. */
public final class QuadraticForm {
  /**
   * With a unit diagonal: a smaller pivot is taken for 0, and R'R may miss Q by this share of its
   * terms.
   */
  private static final double LEAST_PIVOT = 1e-11;

  private static final double ROUND_OFF = 1e-14;

  /**
   * A smaller pivot has lost so many digits that the factor is worth double-double, up to this
   * order.
   */
  private static final double LEAST_PLAIN_PIVOT = 1e-4;

  private static final int LARGEST_PRECISE = 200;

  /** Beyond these, the search would cost more than admission may. */
  private static final int LARGEST_DENSE = 2000;

  private static final double MOST_FLOPS = 3e10;

  private final EntryList lower = new EntryList();

  /** Adds value * v[i] * v[j] to v'Q v. */
  public void add(int i, int j, double value) {
    lower.add(Math.max(i, j), Math.min(i, j), i == j ? value : value / 2);
  }

  /** The map from v to Q v, for a v of this length. */
  public LinearMap matrix(int order) {
    SymmetricEntries entries = lower.asSymmetric();
    FunctionBuilder rows = new FunctionBuilder("a quadratic form", order, 1);
    for (int e = 0; e < entries.count(); e++) {
      rows.add(entries.column(e), entries.row(e), 0, entries.value(e));
      if (entries.row(e) != entries.column(e)) {
        rows.add(entries.row(e), entries.column(e), 0, entries.value(e));
      }
    }
    return rows.entrywise();
  }

  /** Empty unless Q is semidefinite up to round-off, in any units. */
  public Optional<LinearMap> root() {
    return root(/* unitDiagonal= */ true, ROUND_OFF);
  }

  /**
   * For a Q that is meant to be semidefinite.
   *
   * @param error how far below 0 an eigenvalue may lie, against the largest
   * @throws InvalidProblemException if one lies further
   */
  public LinearMap requiredRoot(String name, double error) {
    // A row that is all noise has no unit diagonal to give.
    return root(/* unitDiagonal= */ true, error)
        .or(() -> root(/* unitDiagonal= */ false, error))
        .orElseThrow(
            () ->
                new InvalidProblemException(
                    name + " is not positive semidefinite, or is too large to factor"));
  }

  private Optional<LinearMap> root(boolean unitDiagonal, double error) {
    SymmetricEntries given = lower.asSymmetric();
    int[] support =
        Indices.distinct(
            IntStream.range(0, given.count())
                .flatMap(e -> IntStream.of(given.row(e), given.column(e)))
                .toArray());
    int[] rows =
        IntStream.range(0, given.count())
            .map(e -> Arrays.binarySearch(support, given.row(e)))
            .toArray();
    int[] columns =
        IntStream.range(0, given.count())
            .map(e -> Arrays.binarySearch(support, given.column(e)))
            .toArray();
    double[] sizes = Vectors.filled(support.length, unitDiagonal ? 0 : 1);
    for (int e = 0; e < rows.length && unitDiagonal; e++) {
      if (rows[e] == columns[e]) {
        sizes[rows[e]] = Math.sqrt(given.value(e));
      }
    }
    if (!Arrays.stream(sizes).allMatch(size -> size > 0)) {
      return Optional.empty();
    }
    Optional<LinearMap> stiff =
        ifStiff(
            new SymmetricEntries(rows, columns, Vectors.of(rows.length, given::value)),
            support.length);
    if (stiff.isPresent()) {
      return stiff.map(root -> root.renumbered(k -> support[k]));
    }
    SymmetricEntries scaled =
        new SymmetricEntries(
            rows,
            columns,
            Vectors.of(rows.length, e -> given.value(e) / sizes[rows[e]] / sizes[columns[e]]));
    SparseGraph graph = SparseGraph.ofEdges(support.length, rows, columns);
    return (unitDiagonal ? byCholesky(scaled, graph) : Optional.<LinearMap>empty())
        .or(() -> byEigenvectors(scaled, graph, error))
        .map(root -> root.withColumnsScaled(sizes).renumbered(k -> support[k]));
  }

  /** The root of a small definite Q with a heavy penalty, which hides the rest from double. */
  private static Optional<LinearMap> ifStiff(SymmetricEntries entries, int order) {
    if (order > LARGEST_PRECISE) {
      return Optional.empty();
    }
    Matrix matrix = entries.toMatrix(order);
    if (matrix
        .minus(Matrix.diagonal(Vectors.times(LEAST_PLAIN_PIVOT, matrix.diagonalEntries())))
        .isDefinite()) {
      return Optional.empty();
    }
    // Below this, Q is singular as far as its digits tell.
    double[] floor = Vectors.times(Vectors.EPSILON / 2, matrix.diagonalEntries());
    PreciseMatrix precise = PreciseMatrix.of(matrix);
    return precise
        .cholesky()
        .filter(any -> precise.minus(Matrix.diagonal(floor)).isDefinite())
        .map(
            lower ->
                LinearMap.stacked(
                    IntStream.range(0, order)
                        .mapToObj(
                            j ->
                                LinearMap.ofRow(
                                    Vectors.of(order, i -> i < j ? 0 : lower.get(i, j)), 0))
                        .toList()));
  }

  private static Optional<LinearMap> byCholesky(SymmetricEntries matrix, SparseGraph graph) {
    int order = graph.order();
    SparseStructure structure = SparseStructure.of(graph, MinimumDegree.order(graph));
    if (structure.flops() > MOST_FLOPS) {
      return Optional.empty();
    }
    SparseLdl factor = new SparseLdl(structure, new boolean[order]);
    IntStream.range(0, matrix.count())
        .forEach(e -> factor.add(matrix.row(e), matrix.column(e), matrix.value(e)));
    FunctionBuilder builder = new FunctionBuilder("a root", order, 1);
    int rank =
        factor.factorRoot(LEAST_PIVOT, (row, column, value) -> builder.add(column, row, 0, value));
    LinearMap root = builder.entrywise().rows(0, rank);
    SplittableRandom random = new SplittableRandom(1);
    double[] probe = Vectors.of(order, k -> 1 + random.nextDouble());
    double[] miss = new double[order];
    double[] terms = new double[order];
    matrix.addProduct(1, probe, miss);
    root.addAdjoint(-1, root.linear(probe), miss);
    matrix.map(Math::abs).addProduct(ROUND_OFF, probe, terms);
    return Optional.of(root)
        .filter(found -> IntStream.range(0, order).allMatch(k -> Math.abs(miss[k]) <= terms[k]));
  }

  /** Without pivoting, Cholesky's factor of a singular matrix can be wrong. */
  private static Optional<LinearMap> byEigenvectors(
      SymmetricEntries matrix, SparseGraph graph, double error) {
    CliqueTree parts = CliqueTree.ofComponents(graph);
    if (parts.largestSize() > LARGEST_DENSE) {
      return Optional.empty();
    }
    List<Matrix> blocks =
        IntStream.range(0, parts.count())
            .mapToObj(c -> new Matrix(parts.size(c), parts.size(c)))
            .toList();
    for (int e = 0; e < matrix.count(); e++) {
      int part = parts.owner(matrix.row(e), matrix.column(e));
      int i = parts.place(part, matrix.row(e));
      int j = parts.place(part, matrix.column(e));
      blocks.get(part).set(Math.max(i, j), Math.min(i, j), matrix.value(e));
    }
    FunctionBuilder builder = new FunctionBuilder("a root", graph.order(), 1);
    int rank = 0;
    for (int part = 0; part < blocks.size(); part++) {
      Eigen eigen = Eigen.of(blocks.get(part).mirrorLower());
      double largest = Math.max(eigen.value(0), matrix.maxAbs());
      if (Vectors.min(eigen.values()) < -error * largest) {
        return Optional.empty();
      }
      for (int j = 0;
          j < parts.size(part) && eigen.value(j) > ROUND_OFF * Math.abs(eigen.value(0));
          j++, rank++) {
        for (int i = 0; i < parts.size(part); i++) {
          builder.add(
              parts.node(part, i), rank, 0, Math.sqrt(eigen.value(j)) * eigen.vectors().get(i, j));
        }
      }
    }
    return Optional.of(builder.entrywise().rows(0, rank));
  }
}

package org.eigenbridge.solvers.pipeline;

import org.eigenbridge.solvers.kkt.NewtonLayout;
import org.eigenbridge.solvers.kkt.OrthogonalCost;
import org.eigenbridge.solvers.linalg.GramRoot;
import org.eigenbridge.solvers.linalg.Vectors;
import org.eigenbridge.solvers.problem.AffineFunction;
import org.eigenbridge.solvers.problem.AffineMap;
import org.eigenbridge.solvers.problem.Constraint;
import org.eigenbridge.solvers.problem.LinearMap;
import org.eigenbridge.solvers.problem.Objective;
import org.eigenbridge.solvers.problem.Problem;

/**
 * The sizes that decide what a method needs for a problem, known before anything is built.
 *
 * @param added the variables that the epigraph of a sum of eigenvalues adds
 * @param scalars the scalar rows, equalities among them
 * @param squares the sum of the squares of the matrix orders, and likewise {@code cubes}
 * @param rest the bytes that grow with the number of constraints and scalar rows
 */
record Footprint(
    double variables,
    double added,
    double equalities,
    double scalars,
    double squares,
    double cubes,
    double rest) {
  /**
   * The objects around each constraint, and some thirty vectors with an entry for each scalar row.
   */
  private static final int CONSTRAINT_BYTES = 4000;

  private static final int ROW_BYTES = 240;

  /** Some twenty matrices for each block. */
  static final int BLOCK_ENTRY_BYTES = 160;

  static Footprint of(Problem problem) {
    double[] orders =
        problem
            .functions()
            .filter(AffineFunction.class::isInstance)
            .mapToDouble(AffineMap::size)
            .toArray();
    double added =
        problem.objective() instanceof Objective.EigenvalueSum sum && sum.count() > 1
            ? Math.pow(sum.function().size(), 2) / 2
            : 0;
    double equalities = 0;
    double scalars = 0;
    for (Constraint constraint : problem.constraints()) {
      double rows = constraint.function() instanceof LinearMap map ? map.size() : 0;
      equalities += constraint.isEquality() ? rows : 0;
      scalars += rows;
    }
    return new Footprint(
        problem.variableCount(),
        added,
        equalities,
        scalars,
        Vectors.dot(orders, orders),
        Vectors.sum(Vectors.map(orders, order -> order * order * order)),
        (double) CONSTRAINT_BYTES * problem.constraints().size() + ROW_BYTES * scalars);
  }

  /** Floating-point operations per interior-point step. */
  double stepWork() {
    return Math.pow(variables + added, 3) / 3 + 8 * cubes;
  }

  /** What the interior-point method needs beside its Newton system. */
  double coneBytes() {
    return BLOCK_ENTRY_BYTES * squares + rest;
  }

  /** With a dense Newton system. */
  double interiorBytes() {
    return NewtonLayout.dense(variables + added, equalities).bytes() + coneBytes();
  }

  /** What the orthogonal factorization adds, should round-off call for it with so many unknowns. */
  double reserveBytes(double unknowns) {
    return OrthogonalCost.reserve(unknowns + scalars + squares, unknowns);
  }

  /** A value, its eigenvectors, a dual and their native copies, and some forty vectors. */
  double firstOrderBytes() {
    return 8 * (8 * squares + 40 * variables) + rest;
  }

  /** Some twenty matrices for each block, and thirty vectors. An epigraph may triple the blocks. */
  double lagrangianBytes() {
    return coneBytes()
        + (added > 0 ? 2 * BLOCK_ENTRY_BYTES * squares : 0)
        + 240 * (variables + added);
  }

  /**
   * Also the coefficients on a few eigenvectors, and a Newton system with its factor and a native
   * copy. With the conditions on the eigenvalues, the system's order is up to twice the variables.
   */
  double secondOrderBytes() {
    return firstOrderBytes() + 8 * variables * (12 * variables + 10 * Math.sqrt(squares));
  }

  /** Also some four copies each of the Hessian, and of a slice of its root. */
  double smoothingNewtonBytes() {
    double slice = Math.max(Math.sqrt(squares) * variables, GramRoot.SLICE_ENTRIES);
    return firstOrderBytes()
        + 8 * (4 * variables * variables + 4 * Math.min(squares * variables, slice));
  }
}

package org.eigenbridge.solvers.pipeline;

import java.util.stream.Stream;
import org.eigenbridge.solvers.linalg.Vectors;
import org.eigenbridge.solvers.problem.AffineFunction;
import org.eigenbridge.solvers.problem.AffineMap;
import org.eigenbridge.solvers.problem.Constraint;
import org.eigenbridge.solvers.problem.Objective;
import org.eigenbridge.solvers.problem.Problem;

/** The sizes that decide what a method needs for a problem, known before anything is built. */
record Footprint(double variables, double squares, double cubes) {
  static Footprint of(Problem problem) {
    double[] orders =
        functions(problem)
            .filter(AffineFunction.class::isInstance)
            .mapToDouble(AffineMap::size)
            .toArray();
    double added =
        problem.objective() instanceof Objective.EigenvalueSum sum && sum.count() > 1
            ? Math.pow(sum.function().size(), 2) / 2
            : 0;
    return new Footprint(
        problem.variableCount() + added,
        Vectors.dot(orders, orders),
        Vectors.sum(Vectors.map(orders, order -> order * order * order)));
  }

  static Stream<AffineMap> functions(Problem problem) {
    Stream<AffineMap> own =
        problem.objective() instanceof Objective.Spectral spectral
            ? Stream.of(spectral.function())
            : Stream.empty();
    return Stream.concat(problem.constraints().stream().map(Constraint::function), own);
  }

  Footprint withVariables(double count) {
    return new Footprint(count, squares, cubes);
  }

  /** Floating-point operations per interior-point step. */
  double stepWork() {
    return variables * variables * variables / 3 + 8 * cubes;
  }

  /** The Schur complement, its factor and a native copy, and some twenty matrices per block. */
  double interiorBytes() {
    return 8 * (3 * variables * variables + 20 * squares);
  }

  /** A value, its eigenvectors, a dual and their native copies, and some forty vectors. */
  double firstOrderBytes() {
    return 8 * (8 * squares + 40 * variables);
  }

  /** Also a Hessian, its factor and a native copy, and the coefficients on a few eigenvectors. */
  double secondOrderBytes() {
    return firstOrderBytes() + 8 * variables * (3 * variables + 10 * Math.sqrt(squares));
  }

  /** Whether the interior-point method would pass the memory limit. */
  boolean exceeds(Options options) {
    return interiorBytes() > options.memoryLimit();
  }
}

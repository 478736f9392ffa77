package org.eigenbridge.solvers.certify;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.eigenbridge.solvers.cones.BlockSchur;
import org.eigenbridge.solvers.kkt.Couplings;
import org.eigenbridge.solvers.kkt.EqualityRows;
import org.eigenbridge.solvers.kkt.NewtonLayout;
import org.eigenbridge.solvers.kkt.NewtonSink;
import org.eigenbridge.solvers.kkt.NewtonSystem;
import org.eigenbridge.solvers.kkt.NewtonTerm;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.linalg.Vectors;
import org.eigenbridge.solvers.problem.AffineFunction;
import org.eigenbridge.solvers.problem.AffineMap;
import org.eigenbridge.solvers.problem.LinearMap;

/** J J' for the equations of duals, which has the form and the cost of a Newton matrix. */
record NormalEquations(List<AffineMap> maps, NewtonSystem system) {
  static Optional<NormalEquations> of(List<AffineMap> maps, int count) {
    Couplings couplings = new Couplings(count);
    for (AffineMap map : maps) {
      if (map instanceof LinearMap rows) {
        couplings.addRows(rows);
      } else {
        couplings.addClique(map.variables());
      }
    }
    return Optional.of(NewtonLayout.of(couplings))
        .filter(layout -> layout.bytes() <= Runtime.getRuntime().maxMemory() / 2.0)
        .map(
            layout ->
                new NormalEquations(
                    maps,
                    layout.system(
                        new EqualityRows(LinearMap.stacked(List.of()), Vectors.filled(count, 1)))));
  }

  /** (W J J' W + damping^2)^-1 r, for the weights W of the equations. */
  Matrix solve(List<Root> roots, Matrix weights, double damping, Matrix residual) {
    Matrix terms = weights.map(weight -> weight > 0 ? 1 / weight : 0);
    NewtonTerm sum =
        sink -> {
          IntStream.range(0, maps.size()).forEach(k -> add(sink, maps.get(k), roots.get(k)));
          IntStream.range(0, sink.order())
              .forEach(k -> sink.add(k, k, Math.pow(damping * terms.get(k, 0), 2)));
        };
    system.factor(List.of(sum));
    return system.solve(residual.timesEntries(terms), new Matrix(0, 1)).x().timesEntries(terms);
  }

  /** A second-order cone's share is bounded by a diagonal one, which only shortens the step. */
  private static void add(NewtonSink sink, AffineMap map, Root root) {
    double[] squares = Vectors.timesEntries(root.sizes(), root.sizes());
    Matrix v = root.factor();
    double length = v.dot(v);
    switch (root.kind()) {
      case GRAM ->
          new BlockSchur((AffineFunction) map)
              .addTo(sink, Matrix.diagonal(squares).scale(4), v.timesTranspose(v));
      case SQUARES ->
          sink.addWeightedRows(
              (LinearMap) map,
              Vectors.of(squares.length, i -> 4 * squares[i] * Math.pow(v.get(i, 0), 2)));
      case JORDAN -> sink.addWeightedRows((LinearMap) map, Vectors.times(8 * length, squares));
      case FREE, ENTRIES -> sink.addWeightedRows((LinearMap) map, squares);
    }
  }
}

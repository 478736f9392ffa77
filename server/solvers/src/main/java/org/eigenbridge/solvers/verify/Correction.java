package org.eigenbridge.solvers.verify;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.eigenbridge.solvers.cones.Cone;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.linalg.PreciseMatrix;
import org.eigenbridge.solvers.linalg.Vectors;
import org.eigenbridge.solvers.problem.Dual;
import org.eigenbridge.solvers.problem.Problem;

/**
 * The test of duals that needs no scale. Let Z = L L' have the residual r. If A*(L E L') = r for an
 * E of norm theta < 1, then Z + L E L' is feasible, in any units and any basis.
 */
final class Correction {
  /** Towards 1, round-off could pass duals that have no feasible neighbour. */
  private static final double MOST_THETA = 0.5;

  private Correction() {}

  /** The sums Z + L E L' in double-double, if each change L E L' has so small a theta. */
  static Optional<List<Dual>> apply(Problem problem, List<Dual> duals, List<Matrix> changes) {
    List<Dual> sums = new ArrayList<>();
    for (int k = 0; k < duals.size(); k++) {
      Matrix dual = duals.get(k).dense();
      Cone cone = Cone.of(problem.constraints().get(k));
      for (double sign : new double[] {1, -1}) {
        Matrix edge = dual.plus(sign / MOST_THETA, changes.get(k));
        if (cone.dualShortfall(edge, new double[dual.rows()], Vectors.filled(dual.rows(), 1))
                .share()
            != 0) {
          return Optional.empty();
        }
      }
      sums.add(Dual.of(PreciseMatrix.of(dual).plus(changes.get(k))));
    }
    return Optional.of(sums);
  }
}

package org.eigenbridge.solvers.control;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.eigenbridge.solvers.linalg.Eigen;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.linalg.PreciseMatrix;
import org.eigenbridge.solvers.linalg.Vectors;
import org.eigenbridge.solvers.verify.systems.DesignJudge;
import org.eigenbridge.solvers.verify.systems.Plant;
import org.eigenbridge.solvers.verify.systems.Precise;
import org.eigenbridge.solvers.verify.systems.RiccatiResidual;
import org.eigenbridge.solvers.verify.systems.RiccatiWitness;

/**
 * Makes a witness of a level whose Riccati solutions break a condition. They are taken back to the
 * plant as stated, and refined there by Newton's method until the judge admits them.
 */
final class RiccatiEvidence {
  private static final int MOST_STEPS = 5;

  /** How much faster than the residual the radius falls. */
  private static final double SAFETY = 4;

  private RiccatiEvidence() {}

  /** Whether the judge has admitted the level. */
  static boolean offer(RiccatiLevel failed, Plant plant, DesignJudge judge) {
    ScaledPlant.Units units = failed.plant.units();
    List<Optional<Matrix>> directions = directions(failed);
    try {
      Optional<Trial> x =
          directions
              .get(0)
              .map(
                  a ->
                      new Trial(
                          plant,
                          units.norm(),
                          failed.sides.get(0),
                          units.costates(),
                          units.states(),
                          a));
      Optional<Trial> y =
          directions
              .get(1)
              .map(
                  b ->
                      new Trial(
                          plant.transposed(),
                          units.norm(),
                          failed.sides.get(1),
                          units.states(),
                          units.costates(),
                          b));
      for (int step = 0; step < MOST_STEPS && (x.isPresent() || y.isPresent()); step++) {
        if (step > 0) {
          x.ifPresent(Trial::refine);
          y.ifPresent(Trial::refine);
        }
        if (judge.admit(new RiccatiWitness(units.norm(), x.map(Trial::side), y.map(Trial::side)))) {
          return true;
        }
      }
    } catch (ArithmeticException unstable) {
      // It was no stabilising solution.
    }
    return false;
  }

  /** For each side, the vector that shows the broken condition best. */
  private static List<Optional<Matrix>> directions(RiccatiLevel failed) {
    if (failed.isSemidefinite()) {
      Matrix root = Eigen.of(failed.sides.get(0).solution()).positiveFactor();
      Matrix y = failed.sides.get(1).solution();
      Eigen top = Eigen.largest(root.transposeTimes(y.times(root)), 1);
      Matrix b = root.times(top.vectors());
      return root.columns() == 0
          ? List.of(Optional.empty(), Optional.empty())
          : List.of(Optional.of(y.times(b).scale(-1 / Math.sqrt(top.value(0)))), Optional.of(b));
    }
    int indefinite = failed.outcomes.indexOf(Riccati.Outcome.INDEFINITE);
    return IntStream.range(0, 2)
        .mapToObj(
            side ->
                Optional.of(side)
                    .filter(k -> k == indefinite)
                    .map(k -> Eigen.largest(failed.sides.get(k).solution().times(-1), 1).vectors()))
        .toList();
  }

  /** One side's solution on the plant as stated. Lyapunov equations are solved in scaled states. */
  private static final class Trial {
    private final Plant plant;
    private final double level;

    /** The stated X is outward X outward' of the scaled, and inward' is outward's inverse. */
    private final Matrix outward;

    private final Matrix inward;
    private final Matrix direction;
    private Matrix solution;
    private RiccatiResidual residual;

    Trial(
        Plant plant,
        double level,
        Riccati solved,
        Matrix outward,
        Matrix opposite,
        Matrix direction) {
      this.plant = plant;
      this.level = level;
      this.outward = outward;
      inward = opposite.times(1 / level);
      this.direction = inward.times(direction);
      solution = PreciseMatrix.of(stated(solved.solution()));
      residual = new RiccatiResidual(plant, level, solution);
    }

    void refine() {
      solution = solution.plus(stated(lyapunov(scaled(residual.value()))));
      residual = new RiccatiResidual(plant, level, solution);
    }

    RiccatiWitness.Side side() {
      int n = plant.states();
      // The scaled data are about 1, which stands in where a solution and its terms are all 0.
      double noise = Precise.ROUND_OFF * Math.max(scaled(residual.terms()).norm(), Vectors.EPSILON);
      double fall = SAFETY * (scaled(residual.value()).norm() + noise);
      return new RiccatiWitness.Side(
          solution, stated(lyapunov(Matrix.identity(n).scale(fall))), direction);
    }

    private Matrix lyapunov(Matrix q) {
      return Doubling.lyapunov(
          outward.transposeTimes(residual.closedLoop().rounded()).times(inward),
          q,
          plant.discrete());
    }

    private Matrix scaled(Matrix stated) {
      return inward.transposeTimes(stated.rounded()).times(inward);
    }

    private Matrix stated(Matrix scaled) {
      return outward.times(scaled).timesTranspose(outward).symmetrize();
    }
  }
}

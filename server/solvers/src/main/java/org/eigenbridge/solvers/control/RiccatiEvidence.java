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
import org.eigenbridge.solvers.verify.systems.RiccatiResidual;
import org.eigenbridge.solvers.verify.systems.RiccatiWitness;
import org.eigenbridge.solvers.verify.systems.StateSpace;

/**
 * Makes a witness of a level whose Riccati solutions break a condition. They are taken back to the
 * plant as stated, and refined there by Newton's method until the judge admits them.
 */
final class RiccatiEvidence {
  private static final int MOST_STEPS = 4;

  /** How much faster than the residual the radius falls. */
  private static final double SAFETY = 4;

  /** A radius must be definite, also where a solution and all its terms are 0. */
  private static final double LEAST_FALL = 1e-60;

  private RiccatiEvidence() {}

  /** Whether the judge has admitted the level. */
  static boolean offer(RiccatiLevel failed, Plant plant, double damping, DesignJudge judge) {
    return offer(failed, plant, damping, judge, /* precise= */ false)
        || offer(failed, plant, damping, judge, /* precise= */ true);
  }

  private static boolean offer(
      RiccatiLevel failed, Plant stated, double damping, DesignJudge judge, boolean precise) {
    Plant plant = stated.damped(damping);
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
                          a,
                          precise));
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
                          b,
                          precise));
      for (int step = 0; step < MOST_STEPS && (x.isPresent() || y.isPresent()); step++) {
        if (step > 0) {
          x.ifPresent(Trial::refine);
          y.ifPresent(Trial::refine);
        }
        if (judge.admit(
            new RiccatiWitness(units.norm(), damping, x.map(Trial::side), y.map(Trial::side)))) {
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

  /** One side's solution on the plant as stated. */
  private static final class Trial {
    private final Plant plant;
    private final double level;
    private final Matrix direction;

    /** Powers of 2 near the units of the scaled plant's states. */
    private final double[] units;

    private double[] metric;
    private Matrix solution;
    private RiccatiResidual residual;

    /** Whether it has three words, and its Lyapunov equations more than one. */
    private final boolean precise;

    /** The stated X is outward X outward', and opposite' / level is outward's inverse. */
    Trial(
        Plant plant,
        double level,
        Riccati solved,
        Matrix outward,
        Matrix opposite,
        Matrix direction,
        boolean precise) {
      this.precise = precise;
      this.plant = plant;
      this.level = level;
      this.direction = opposite.times(direction).scale(1 / level);
      units =
          Vectors.map(
              outward.diagonalEntries(), entry -> Math.scalb(1.0, -Math.getExponent(entry)));
      Matrix stated = outward.times(solved.solution()).timesTranspose(outward).symmetrize();
      solution = precise ? PreciseMatrix.tripled(stated) : PreciseMatrix.of(stated);
      residual = new RiccatiResidual(plant, level, solution);
      metric = sizes();
    }

    void refine() {
      double[] sizes = sizes();
      solution = solution.plus(lyapunov(congruent(residual.value(), sizes), sizes));
      residual = new RiccatiResidual(plant, level, solution);
    }

    /**
     * The radius falls alike in all states, in the units that gave the last one a unit diagonal.
     */
    RiccatiWitness.Side side() {
      double[] sizes = sizes();
      double fall =
          SAFETY
                  * (congruent(residual.value(), metric).norm()
                      + congruent(residual.roundOff(), metric).norm())
              + LEAST_FALL;
      Matrix radius =
          lyapunov(
              Matrix.diagonal(
                  Vectors.of(sizes.length, i -> fall * Math.pow(sizes[i] / metric[i], 2))),
              sizes);
      metric = Vectors.map(radius.diagonalEntries(), entry -> Math.sqrt(fall / entry));
      return new RiccatiWitness.Side(solution, radius, direction);
    }

    /**
     * The units that balance the closed loop, which under cheap control are far from the plant's.
     */
    private double[] sizes() {
      int[] exponents = StateSpace.balance(closedLoop(units).rounded(), units.length);
      return Vectors.of(units.length, i -> Math.scalb(units[i], exponents[i]));
    }

    private Matrix closedLoop(double[] sizes) {
      return residual
          .closedLoop()
          .withColumnsScaled(sizes)
          .withRowsScaled(Vectors.map(sizes, size -> 1 / size));
    }

    /** For a right side in these units. The solution is in the stated ones. */
    private Matrix lyapunov(Matrix q, double[] sizes) {
      Matrix a = closedLoop(sizes);
      Matrix p =
          precise
              ? Doubling.lyapunov(a, PreciseMatrix.of(q), plant.discrete())
              : Doubling.lyapunov(a.rounded(), q.rounded(), plant.discrete());
      return congruent(p, Vectors.map(sizes, size -> 1 / size));
    }

    private static Matrix congruent(Matrix form, double[] sizes) {
      return form.withRowsScaled(sizes).withColumnsScaled(sizes);
    }
  }
}

package org.eigenbridge.solvers.control;

import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import org.eigenbridge.solvers.control.Riccati.Verdict;
import org.eigenbridge.solvers.linalg.Eigen;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.linalg.Parallel;
import org.eigenbridge.solvers.progress.Run;
import org.eigenbridge.solvers.progress.Step;

/**
 * Bisects on the norm with the two Riccati equations. A singular plant is regularised less and
 * less, for as long as that lowers the norm of the true loop.
 */
final class RiccatiSearch {
  /**
   * D12 and D21 have full rank if their columns, of the length 1 at most, are independent to this.
   */
  private static final double FULL_RANK = 1e-6;

  private static final double FIRST_WEIGHT = 1e-1;
  private static final double WEIGHT_RATIO = 0.2;
  private static final double LEAST_WEIGHT = 1e-8;

  /** How many weights in a row may bring no gain. */
  private static final int PATIENCE = 3;

  /** How the back-off is spent: on the level, and on the weight and the bisection. */
  private static final double LEVEL_SHARE = 0.5;

  private static final double SEARCH_SHARE = 0.2;

  /** Up to so many states the bound is found to seven digits. */
  private static final int FEW_STATES = 30;

  static final double FINEST = 1e-7;
  private static final double WIDEST_RANGE = 1e14;

  private final ScaledPlant plant;
  private final double backoff;
  private final BestController best;
  private final Run run;
  private double bound = Double.NaN;

  RiccatiSearch(ScaledPlant plant, double backoff, BestController best, Run run) {
    this.plant = plant;
    this.backoff = backoff;
    this.best = best;
    this.run = run;
  }

  /** A level at which the equations of the true plant have clearly failed; NaN if there is none. */
  double bound() {
    return bound;
  }

  /** No norm below {@code zero} is sought. */
  void search(double zero) {
    if (hasFullRank(plant.d12()) && hasFullRank(plant.d21().transpose())) {
      List<Double> clearances = clearances(plant);
      if (Collections.min(clearances) > 0) {
        new Family(plant::withUnitNorm, clearances, /* exact= */ true)
            .descend(plant.units().norm(), zero);
      }
    }
    double level = Double.isFinite(best.norm()) ? best.norm() : plant.units().norm();
    double weight = FIRST_WEIGHT;
    for (int idle = 0;
        idle < PATIENCE && weight > LEAST_WEIGHT && !isOver(zero);
        weight *= WEIGHT_RATIO) {
      double before = best.norm();
      double size = weight;
      new Family(
              norm -> plant.withUnitNorm(norm).regularised(size, size * size),
              List.of(0.0, 0.0),
              /* exact= */ false)
          .descend(level, zero);
      idle =
          best.norm() < (1 - SEARCH_SHARE * backoff) * before || Double.isInfinite(before)
              ? 0
              : idle + 1;
      level = Double.isFinite(best.norm()) ? best.norm() : level;
    }
  }

  private boolean isOver(double zero) {
    return run.isInterrupted() || best.norm() <= zero || best.norm() <= (1 + backoff) * bound;
  }

  private static boolean hasFullRank(Matrix tall) {
    return Eigen.smallest(tall.gram()) > FULL_RANK * FULL_RANK;
  }

  private static List<Double> clearances(ScaledPlant plant) {
    return Parallel.map(
        2,
        100 * Math.pow(plant.states(), 3),
        side -> Riccati.clearance(side == 0 ? plant : plant.transposed()));
  }

  /** One plant, true or regularised, at any level. */
  private final class Family {
    private final DoubleFunction<ScaledPlant> plants;
    private final List<Double> clearances;
    private final boolean exact;

    Family(DoubleFunction<ScaledPlant> plants, List<Double> clearances, boolean exact) {
      this.plants = plants;
      this.clearances = clearances;
      this.exact = exact;
    }

    /** Finds the least level from a guess, and offers a controller a little above it. */
    void descend(double guess, double zero) {
      double high = guess;
      for (double growth = 2; passing(high).isEmpty(); growth *= 2) {
        high *= growth;
        // A regularised plant is of no use above a norm that is at hand.
        if (high > WIDEST_RANGE * guess || high > best.norm() || run.isInterrupted()) {
          return;
        }
      }
      double low = high;
      for (double fall = Double.isFinite(best.norm()) ? 1 + 2 * backoff : 2;
          low == high && high > zero && !run.isInterrupted();
          fall = Math.min(100, fall * fall * fall)) {
        low = high / fall;
        high = passing(low).isPresent() ? low : high;
      }
      double width = exact && plant.states() <= FEW_STATES ? FINEST : SEARCH_SHARE * backoff;
      while (high > (1 + Math.max(width, FINEST)) * low && !run.isInterrupted()) {
        double middle = Math.sqrt(low * high);
        if (passing(middle).isPresent()) {
          high = middle;
        } else {
          low = middle;
        }
      }
      retreatFrom(high);
    }

    /** Round-off can spoil a controller near the least level. */
    private void retreatFrom(double least) {
      for (double slack = LEVEL_SHARE * backoff;
          slack < 1e3 && least * (1 + slack) < best.norm() && !run.isInterrupted();
          slack *= 4) {
        try {
          passing(least * (1 + slack)).flatMap(RiccatiLevel::controller).ifPresent(best::offer);
        } catch (ArithmeticException breakdown) {
          continue;
        }
        if (best.norm() <= least * (1 + 1.1 * slack)) {
          report(best.norm());
          return;
        }
      }
    }

    private Optional<RiccatiLevel> passing(double norm) {
      RiccatiLevel level = new RiccatiLevel(plants.apply(norm), clearances);
      if (exact && level.verdict == Verdict.FAILS && !(norm <= bound)) {
        bound = norm;
      }
      report(norm);
      return Optional.of(level).filter(found -> found.verdict == Verdict.PASSES);
    }

    private void report(double level) {
      run.proceed(
          new Step(
              exact ? "bisection" : "regularised bisection",
              best.entries(),
              Double.isFinite(best.norm()) ? best.norm() : level,
              bound,
              Double.isFinite(best.norm()) && bound > 0 ? 1 - bound / best.norm() : 1),
          Integer.MAX_VALUE);
    }
  }
}

package org.eigenbridge.solvers.control;

import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import org.eigenbridge.solvers.linalg.Eigen;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.progress.Run;
import org.eigenbridge.solvers.progress.Step;
import org.eigenbridge.solvers.verify.systems.DesignJudge;
import org.eigenbridge.solvers.verify.systems.Plant;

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

  private static final double FINEST = 1e-7;
  private static final double WIDEST_RANGE = 1e14;

  /** A failed level without a witness is followed by one this many times further down. */
  private static final double DESCENT = 20;

  private static final int MOST_BANDS = 4;

  private final Plant stated;
  private final ScaledPlant plant;
  private final double backoff;
  private final BestController best;
  private final DesignJudge judge;
  private final Run run;

  RiccatiSearch(
      Plant stated,
      ScaledPlant plant,
      double backoff,
      BestController best,
      DesignJudge judge,
      Run run) {
    this.stated = stated;
    this.plant = plant;
    this.backoff = backoff;
    this.best = best;
    this.judge = judge;
    this.run = run;
  }

  /** No norm below {@code zero} is sought. */
  void search(double zero) {
    if (hasFullRank(plant.d12()) && hasFullRank(plant.d21().transpose())) {
      Family exact = new Family(plant::withUnitNorm, /* exact= */ true);
      // These equations stay accurate far below the natural gain, which is only a guess.
      exact.descend(plant.units().norm(), HinfSynthesis.ZERO * zero);
      exact.seekBound(HinfSynthesis.ZERO * zero);
    }
    if (!isOver(zero)) {
      offerEnds(zero);
    }
    double level = Double.isFinite(best.norm()) ? best.norm() : plant.units().norm();
    double weight = FIRST_WEIGHT;
    for (int idle = 0;
        idle < PATIENCE && weight > LEAST_WEIGHT && !isOver(zero);
        weight *= WEIGHT_RATIO) {
      double before = best.norm();
      double size = weight;
      new Family(
              norm -> plant.withUnitNorm(norm).regularised(size, size * size), /* exact= */ false)
          .descend(level, zero);
      idle =
          best.norm() < (1 - SEARCH_SHARE * backoff) * before || Double.isInfinite(before)
              ? 0
              : idle + 1;
      level = Double.isFinite(best.norm()) ? best.norm() : level;
    }
  }

  private boolean isOver(double zero) {
    return run.isInterrupted()
        || best.norm() <= zero
        || best.norm() <= (1 + backoff) * judge.bound();
  }

  private static boolean hasFullRank(Matrix tall) {
    return Eigen.smallest(tall.gram()) > FULL_RANK * FULL_RANK;
  }

  private void offerEnds(double zero) {
    for (boolean transposed : List.of(false, true)) {
      FrequencyEvidence.offer(stated, transposed, 0, zero, judge);
      FrequencyEvidence.offer(stated, transposed, Double.POSITIVE_INFINITY, zero, judge);
    }
  }

  /** One plant, true or regularised, at any level. */
  private final class Family {
    private final DoubleFunction<ScaledPlant> plants;
    private final boolean exact;

    /** The highest level that has failed below one that passes. */
    private Optional<RiccatiLevel> failed = Optional.empty();

    private RiccatiLevel latest;

    Family(DoubleFunction<ScaledPlant> plants, boolean exact) {
      this.plants = plants;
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
        high = passesBelow(low) ? low : high;
      }
      while (high > (1 + width()) * low && !run.isInterrupted()) {
        double middle = Math.sqrt(low * high);
        if (passesBelow(middle)) {
          high = middle;
        } else {
          low = middle;
        }
      }
      retreatFrom(high);
    }

    private double width() {
      return exact && plant.states() <= FEW_STATES
          ? FINEST
          : Math.max(FINEST, SEARCH_SHARE * backoff);
    }

    private boolean passesBelow(double norm) {
      boolean passes = passing(norm).isPresent();
      failed = passes ? failed : Optional.of(latest);
      return passes;
    }

    /** Goes down from the highest level that failed, until the judge has admitted a witness. */
    void seekBound(double zero) {
      if (failed.isEmpty()) {
        return;
      }
      RiccatiLevel level = failed.get();
      double top = level.plant.units().norm();
      for (double drop = width();
          !isProved(level, zero) && drop < 1 && !run.isInterrupted();
          drop *= DESCENT) {
        level = new RiccatiLevel(plants.apply(top / (1 + drop)));
      }
    }

    private boolean isProved(RiccatiLevel level, double zero) {
      if (!level.passes && !RiccatiEvidence.offer(level, stated, judge)) {
        offerEnds(zero);
        // The gain that no control lowers is above the level between two crossings.
        for (int side = 0; side < 2; side++) {
          double[] crossings = level.sides.get(side).crossings();
          for (int k = 1; k < Math.min(crossings.length, 2 * MOST_BANDS); k++) {
            double between = plant.units().frequency() * (crossings[k - 1] + crossings[k]) / 2;
            FrequencyEvidence.offer(stated, side == 1, between, zero, judge);
          }
        }
      }
      return judge.bound() >= level.plant.units().norm();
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
      latest = new RiccatiLevel(plants.apply(norm));
      report(norm);
      return Optional.of(latest).filter(level -> level.passes);
    }

    private void report(double level) {
      double bound = judge.bound();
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

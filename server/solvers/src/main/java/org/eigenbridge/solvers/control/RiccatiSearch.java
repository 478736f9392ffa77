package org.eigenbridge.solvers.control;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.DoubleFunction;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.linalg.PivotedQr;
import org.eigenbridge.solvers.linalg.Unsymmetric;
import org.eigenbridge.solvers.linalg.Unsymmetric.Root;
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
  private static final double FULL_RANK = 1e-11;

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

  /** Round-off scatters a double pole at 0 by this share of the fastest. */
  private static final double AT_REST = 1e-7;

  /** The damping, as a share of the back-off times the slowest other pole. */
  private static final double DAMPING_SHARE = 0.1;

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
    if (hasRiccatiEquations()) {
      // These equations stay accurate far below the natural gain, which is only a guess.
      double floor = HinfSynthesis.ZERO * zero;
      Family exact = new Family(plant::withUnitNorm, /* exact= */ true);
      exact.descend(plant.units().norm(), floor).ifPresent(exact::retreatFrom);
      exact.seekBound(floor, 0);
      if (!isOver(zero)) {
        seekDampedBound(floor);
      }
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
      Family regularised =
          new Family(
              norm -> plant.withUnitNorm(norm).regularised(size, size * size), /* exact= */ false);
      regularised.descend(level, zero).ifPresent(regularised::retreatFrom);
      idle =
          best.norm() < (1 - SEARCH_SHARE * backoff) * before || Double.isInfinite(before)
              ? 0
              : idle + 1;
      level = Double.isFinite(best.norm()) ? best.norm() : level;
    }
  }

  /**
   * A little damping moves a zero off the axis, as that of an integrator, and can only lower the
   * optimum.
   */
  private void seekDampedBound(double floor) {
    double slowest =
        Unsymmetric.eigenvalues(plant.a()).stream()
            .mapToDouble(Root::modulus)
            .filter(speed -> speed > AT_REST)
            .min()
            .orElse(1);
    double damping =
        DAMPING_SHARE
            * Math.min(backoff, 1)
            * Math.min(slowest * plant.units().frequency(), stated.speed());
    Plant damped = stated.damped(damping);
    ScaledPlant scaled =
        ScaledPlant.balanced(
            new StandardForm(damped.with(damped.system().mapped(Matrix::rounded))).plant());
    Family family = new Family(scaled::withUnitNorm, /* exact= */ true);
    family.descend(Math.min(best.norm(), plant.units().norm()), floor);
    family.seekBound(floor, damping);
  }

  /** Looks for a witness just below a level that is thought to be the least. It takes no steps. */
  void seekBoundBelow(double estimate, double zero) {
    if (hasRiccatiEquations()) {
      Family exact = new Family(plant::withUnitNorm, /* exact= */ true);
      exact.failed = Optional.of(new RiccatiLevel(plant.withUnitNorm(estimate)));
      exact.seekBound(zero, 0);
    }
  }

  private boolean hasRiccatiEquations() {
    return hasFullRank(plant.d12()) && hasFullRank(plant.d21().transpose());
  }

  private boolean isOver(double zero) {
    return run.isInterrupted()
        || best.norm() <= zero
        || best.norm() <= (1 + backoff) * judge.bound();
  }

  private static boolean hasFullRank(Matrix tall) {
    return tall.maxAbs() > FULL_RANK
        && PivotedQr.of(tall).rank(FULL_RANK / tall.maxAbs()) == tall.columns();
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

    /** The least level that passes, from a guess. */
    OptionalDouble descend(double guess, double zero) {
      double high = guess;
      for (double growth = 2; passing(high).isEmpty(); growth *= 2) {
        high *= growth;
        // A regularised plant is of no use above a norm that is at hand.
        if (high > WIDEST_RANGE * guess || high > best.norm() || run.isInterrupted()) {
          return OptionalDouble.empty();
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
      return OptionalDouble.of(high);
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
    void seekBound(double zero, double damping) {
      if (failed.isEmpty()) {
        return;
      }
      RiccatiLevel level = failed.get();
      double top = level.plant.units().norm();
      for (double drop = width();
          !isProved(level, zero, damping) && drop < 1 && !run.isInterrupted();
          drop *= DESCENT) {
        level = new RiccatiLevel(plants.apply(top / (1 + drop)));
      }
    }

    private boolean isProved(RiccatiLevel level, double zero, double damping) {
      if (!level.passes && !RiccatiEvidence.offer(level, stated, damping, judge)) {
        offerEnds(zero);
        // The gain that no control lowers is above the level between two crossings.
        for (int side = 0; side < 2; side++) {
          double[] crossings = level.sides.get(side).crossings();
          for (int k = 1; k < Math.min(crossings.length, 2 * MOST_BANDS); k++) {
            double between =
                level.plant.units().frequency() * (crossings[k - 1] + crossings[k]) / 2;
            FrequencyEvidence.offer(stated, side == 1, between, zero, judge);
          }
        }
      }
      return judge.bound() >= level.plant.units().norm();
    }

    /** Offers a controller a little above the least level, where round-off spoils it less. */
    void retreatFrom(double least) {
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

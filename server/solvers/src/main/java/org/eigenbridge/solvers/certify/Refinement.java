package org.eigenbridge.solvers.certify;

import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.linalg.Vectors;
import org.eigenbridge.solvers.problem.Dual;
import org.eigenbridge.solvers.verify.Standard;

/**
 * Turns an approximate proof into one that holds far beyond double precision, or finds that there
 * is none nearby. It takes Levenberg-Marquardt steps on low-rank roots, with residuals in
 * triple-double. A true proof falls to about 1e-47 of its own terms in every equation. One that
 * only rules out the solutions below some size stalls at the inverse of that size. A plant that is
 * stable by one unit in its last place stalls near 1e-33, so double-double would not do.
 */
final class Refinement {
  private static final double EXACT = Standard.EXACT.residual();

  private static final double DATA_ROUNDING = Standard.ROUNDED.residual();

  /** A rank stands out if its gap is below this, and below the root of the first residual. */
  private static final double CLEAN_GAP = 1e-4;

  /** Duals with a smaller residual come from a new basis, where any gap can be reached. */
  static final double LEAST_TELLING_NOISE = 1e-14;

  /**
   * A proof that needs a smaller eigenvalue of multiplied-out data may be one of their rounding. In
   * a new basis the method sees that rounding, so duals from there must clear the root of this.
   */
  private static final double ABOVE_ROUNDING = 1e-10;

  private static final double FIRST_DAMPING = 1e-6;

  /** Below this residual only a true proof or a very close call is left, worth precise steps. */
  private static final double PROMISING = 1e-24;

  private static final double LEAST_DAMPING = 1e-24;
  private static final double LEAST_ROUNDED_DAMPING = 1e-9;

  private static final int MOST_STEPS = 100;

  /** A row of a root that ends below such a share of its natural size may be meant to be 0. */
  private static final double[] NEGLIGIBLE = {1e-12, 1e-36};

  private final RootSystem.Setting setting;
  private final RankGuesses guesses;
  private final boolean roundedData;
  private final double noise;
  private RootSystem closest;

  /**
   * Prepares to refine elements with the relative error {@code noise}.
   *
   * @param anchor a linear function of the first elements that must stay positive; may be empty
   */
  Refinement(
      Equations equations,
      List<Matrix> anchor,
      List<RankGuesses.Element> elements,
      double noise,
      boolean roundedData) {
    long entries = elements.stream().mapToLong(each -> each.value().data().length).sum();
    setting = new RootSystem.Setting(equations, anchor, entries <= Standard.WIDE_ENTRIES);
    guesses = new RankGuesses(elements);
    this.roundedData = roundedData;
    this.noise = Math.max(noise, Vectors.EPSILON);
  }

  /** What the judge makes of the first refined elements that it accepts. */
  <T> Optional<T> proof(Function<List<Dual>, Optional<T>> judge) {
    double least = noise >= LEAST_TELLING_NOISE ? ABOVE_ROUNDING : Math.sqrt(ABOVE_ROUNDING);
    for (RankGuesses.Guess guess : guesses.list(noise, setting.small())) {
      if (roundedData && guess.least() < least) {
        continue;
      }
      // Rounded data have no exact proof of low rank, and a large, wide one is out of reach. Only a
      // clean gap tells those from false ones.
      boolean wide = !setting.small() && guess.isWide();
      boolean rounded =
          (wide || roundedData)
              && guess.gap() <= Math.min(CLEAN_GAP, Math.sqrt(noise))
              && (wide || noise >= LEAST_TELLING_NOISE);
      RootSystem start = new RootSystem(setting, guess.roots());
      Optional<T> proof =
          !wide
              ? from(
                  start,
                  rounded && start.hasCurvedFace() ? DATA_ROUNDING : EXACT,
                  this::solved,
                  judge)
              : rounded
                  ? from(start, Standard.WIDE.residual(), this::factored, judge)
                  : Optional.empty();
      if (proof.isPresent()) {
        return proof;
      }
    }
    return Optional.empty();
  }

  /** The elements that came closest. */
  Optional<List<Dual>> closest() {
    return Optional.ofNullable(closest).map(RootSystem::witnesses);
  }

  private <T> Optional<T> from(
      RootSystem start,
      double floor,
      BiFunction<RootSystem, Double, RootSystem> solve,
      Function<List<Dual>, Optional<T>> judge) {
    RootSystem end = solve.apply(start, floor);
    if (end.anchorShare() > 0 && (closest == null || end.size() < closest.size())) {
      closest = end;
    }
    for (int k = 0; k < NEGLIGIBLE.length && end.size() <= 100 * floor; k++) {
      RootSystem tidied = end.againstItself(NEGLIGIBLE[k]);
      double size = tidied.size();
      if (size > floor) {
        RootSystem again = solve.apply(tidied, floor);
        tidied = again.againstItself(0);
        size = again.size();
      }
      Optional<T> accepted =
          size <= 100 * floor && tidied.size() <= floor
              ? judge.apply(tidied.witnesses())
              : Optional.empty();
      if (accepted.isPresent()) {
        return accepted;
      }
    }
    return Optional.empty();
  }

  /**
   * The deflated system, as far as it goes. In a badly conditioned basis a simple root looks like a
   * double one from afar, so a small system that fails is first taken closer without deflation.
   */
  private RootSystem solved(RootSystem start, double floor) {
    RootSystem near = descend(start, floor, /* patient= */ false);
    if (!setting.small()
        && (near.size() > 1e3 * noise || (floor > EXACT && near.size() <= floor))) {
      return near;
    }
    RootSystem end = descend(deflated(near), floor, /* patient= */ true);
    if (end.size() > 100 * floor && setting.small()) {
      near = descend(near, Math.max(floor, PROMISING), /* patient= */ true);
      end =
          near.size() <= 100 * DATA_ROUNDING && near.size() > EXACT
              ? descend(deflated(near), floor, /* patient= */ true)
              : near;
    }
    return end;
  }

  private RootSystem factored(RootSystem start, double floor) {
    return setting
        .equations()
        .normalEquations()
        .map(normal -> DualRepair.factored(start, floor / 30, normal))
        .orElseGet(() -> solved(start, floor));
  }

  private static RootSystem deflated(RootSystem system) {
    return system.deflated(Math.max(Math.sqrt(system.size()), 10 * RootSystem.LEAST_PLAIN_DAMPING));
  }

  /** The damping falls while steps gain little, and rises when one overshoots. */
  private RootSystem descend(RootSystem start, double floor, boolean patient) {
    RootSystem best = start;
    double damping = Math.max(start.size(), FIRST_DAMPING);
    int patience = setting.small() ? 6 : 2;
    for (int step = 0, idle = 0;
        step < MOST_STEPS
            && best.size() > (setting.small() || floor <= EXACT ? EXACT / 100 : floor / 2)
            && idle < patience;
        step++) {
      RootSystem trial = best.stepped(damping);
      trial =
          setting.small() && patient && trial.size() > 1.01 * best.size()
              ? corrected(trial, best)
              : trial;
      double gain = trial.size() / best.size();

      best = gain < 1 ? trial : best;
      double least = Math.max(best.size(), leastDamping(best));
      // So near a proof, the way down to the damping that its weakest direction needs is free.
      boolean probing =
          !setting.anchor().isEmpty() && best.size() < PROMISING && gain < 1.01 && damping > least;
      idle = gain < 0.5 ? 0 : probing ? idle : idle + 1;
      if (gain > 0.05
          && (!patient
              || best.size() <= floor
              || (Math.abs(gain - 1) < 0.01 && damping <= least))) {
        break;
      }
      double lowered = gain <= 0.01 ? damping : damping / (gain < 0.99 ? 10 : 1e3);
      damping = gain >= 1.01 ? 5 * damping : Math.max(least, Math.min(lowered, FIRST_DAMPING));
    }
    return best;
  }

  /**
   * A proof that is more sensitive than this to rounded data says nothing of the data behind them.
   */
  private double leastDamping(RootSystem best) {
    if (roundedData) {
      return LEAST_ROUNDED_DAMPING;
    }
    return setting.small() && best.size() < PROMISING
        ? LEAST_DAMPING
        : RootSystem.LEAST_PLAIN_DAMPING;
  }

  /** A long step along a curved valley leaves it. Well damped steps lead straight back. */
  private static RootSystem corrected(RootSystem trial, RootSystem best) {
    RootSystem state = trial;
    for (int k = 0; k < 3 && state.size() > 0.5 * best.size() && state.size() < 1; k++) {
      state = state.stepped(Math.max(state.size(), FIRST_DAMPING));
    }
    return state;
  }
}

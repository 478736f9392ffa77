package org.eigenbridge.solvers.control;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.eigenbridge.solvers.linalg.Unsymmetric.Root;
import org.eigenbridge.solvers.verify.systems.StateSpace;

/**
 * The H-infinity norm and its peaks. Newton's method climbs each peak that the samples bracket, and
 * the eigenvalues of the Hamiltonian just above the best one show where a higher one may lie (Boyd
 * and Balakrishnan; Bruinsma and Steinbuch).
 */
final class HinfNorm {
  /** Peaks below this share of the norm are left out. */
  static final double SECONDARY = 0.6;

  private static final double NEARBY = 0.25;

  private static final int MOST_STEPS = 40;

  private final StableSystem stable;
  private final StateSpace system;
  private final TreeMap<Double, Response> samples = new TreeMap<>();
  private final List<Response> summits = new ArrayList<>();

  /**
   * Between two of these it has looked already. On a flat response, noise would bracket ever more
   * peaks.
   */
  private final Set<Response> examined = new HashSet<>();

  private double value;

  /**
   * Finds the peaks near the poles and near the hints, which are nearly always all of them. Only
   * {@link #confirmed} makes sure.
   */
  HinfNorm(StableSystem stable, List<Double> hints) {
    this.stable = stable;
    system = stable.system();
    summits.add(sample(0));
    summits.add(sample(Double.POSITIVE_INFINITY));
    hints.forEach(this::sample);
    for (Root pole : stable.poles()) {
      // A well-damped pole has a broad effect, which a sample nearby shows as well.
      double near = Math.min(NEARBY * pole.modulus(), -pole.real() / 2);
      if (!(near > 0) || samples.subMap(pole.modulus() - near, pole.modulus() + near).isEmpty()) {
        sample(pole.modulus());
      }
    }
    for (int k = 1; value == 0 && k <= system.states(); k++) {
      // Only the zero system vanishes at more frequencies than it has states.
      sample(k * system.a().maxAbs() / Math.PI);
    }
    climbAll();
  }

  /** Goes on until the Hamiltonian shows no higher peak. */
  HinfNorm confirmed() {
    double before = 0;
    for (int round = 0; value > before * (1 + 1e-10) && round < MOST_STEPS; round++) {
      before = value;
      sampleCrossings(value * (1 + 1e-10));
      climbAll();
    }
    return this;
  }

  double value() {
    return value;
  }

  /** The local maxima and ends of the axis that come near the norm, highest first. */
  List<Response> peaks() {
    return summits.stream()
        .filter(peak -> peak.gain >= SECONDARY * value)
        .sorted(Comparator.comparingDouble(peak -> -peak.gain))
        .toList();
  }

  private Response sample(double frequency) {
    Response response = samples.computeIfAbsent(frequency, at -> new Response(system, at));
    value = Math.max(value, response.gain);
    return response;
  }

  private void climbAll() {
    List<Response> known = List.copyOf(samples.values());
    for (int k = 1; k < known.size(); k++) {
      Response low = known.get(k - 1);
      Response high = known.get(k);
      if (!(examined.contains(low) && examined.contains(high))
          && Math.max(low.gain, high.gain) >= SECONDARY / 2 * value
          && !isClimbed(low, high)
          && !isClimbed(high, low)
          && bracket(low, high)) {
        keep(climb(low, high));
      }
    }
    examined.addAll(samples.values());
    Response best =
        Collections.max(samples.values(), Comparator.comparingDouble(peak -> peak.gain));
    if (summits.stream().allMatch(peak -> peak.gain < best.gain * (1 - 1e-11))) {
      keep(best);
    }
  }

  /** Whether a sample is a summit that accounts for the interval up to its neighbour. */
  private boolean isClimbed(Response end, Response other) {
    return !end.isReal() && summits.contains(end) && other.gain <= end.gain * (1 + 1e-11);
  }

  private void keep(Response summit) {
    Predicate<Response> same =
        other ->
            !other.isReal()
                && Math.abs(other.frequency - summit.frequency) <= 1e-7 * other.frequency;
    if (!summit.isReal()
        && summits.stream().filter(same).allMatch(other -> other.gain < summit.gain)) {
      summits.removeIf(same);
      summits.add(summit);
    }
  }

  private static boolean bracket(Response low, Response high) {
    return (low.slope > 0 && (high.slope < 0 || high.gain < low.gain * (1 - 1e-13)))
        || (high.slope < 0 && low.gain < high.gain * (1 - 1e-13));
  }

  private Response climb(Response from, Response to) {
    Response low = from;
    Response high = to;
    Response best = low.slope > 0 && (high.slope >= 0 || low.gain >= high.gain) ? low : high;
    for (int step = 0; step < MOST_STEPS; step++) {
      double move = -best.slope / best.bend;
      if (best.slope == 0
          || (best.bend < 0 && best.slope * move <= 1e-22 * best.gain)
          || high.frequency - low.frequency <= 2 * Math.ulp(low.frequency)) {
        break;
      }
      double promised = best.slope * move;
      double next = best.frequency + move;
      boolean inside = best.bend < 0 && next > low.frequency && next < high.frequency;
      Response reached = sample(inside ? next : between(low.frequency, high.frequency));
      boolean better = reached.gain >= best.gain * (1 - 1e-12);
      if (better ? reached.slope > 0 : reached.frequency < best.frequency) {
        low = reached;
      } else {
        high = reached;
      }
      best = better ? reached : best;
      // On a sharp peak a step that is short beside the frequency can still gain much.
      if (inside && Math.abs(move) <= 1e-9 * next && promised <= 1e-12 * best.gain) {
        break;
      }
    }
    return best;
  }

  private static double between(double low, double high) {
    return low == 0
        ? high / 3
        : Double.isInfinite(high) ? 3 * low : Math.sqrt(low) * Math.sqrt(high);
  }

  /** Eigenvalues on the axis mark crossings of the level, and those near it secondary peaks. */
  private void sampleCrossings(double level) {
    double previous = 0;
    for (Root root :
        Crossings.of(stable, level).stream()
            .filter(root -> root.imaginary() > 0.7 * Math.abs(root.real()))
            .sorted(Comparator.comparingDouble(Root::imaginary))
            .toList()) {
      double frequency = root.imaginary();
      double width = Math.abs(root.real());
      if (summits.stream().noneMatch(peak -> Math.abs(peak.frequency - frequency) <= width / 2)) {
        sample(frequency);
        if (width <= 1e-3 * frequency) {
          sample(between(previous, frequency));
          previous = frequency;
        } else {
          sample(frequency - width / 2);
          sample(frequency + width / 2);
        }
      }
    }
  }
}

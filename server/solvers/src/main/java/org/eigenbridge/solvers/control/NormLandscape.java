package org.eigenbridge.solvers.control;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.eigenbridge.solvers.nonconvex.Landscape;
import org.eigenbridge.solvers.problem.InvalidProblemException;
import org.eigenbridge.solvers.verify.systems.Plant;

/** The worst norm of some closed loops, as a function of a static gain, with one block per peak. */
final class NormLandscape implements Landscape {
  private static final int REMEMBERED = 8;
  private static final int MOST_PEAKS = 30;

  private final List<Plant> plants;
  private final FreeEntries entries;
  private final boolean confirming;
  private final Deque<Evaluation> recent = new ArrayDeque<>();

  /** For each plant, the frequencies of its last peaks. */
  private List<List<Double>> hints;

  /** Unless it is confirming, it saves the Hamiltonian's cost and may miss a peak. */
  NormLandscape(List<Plant> plants, FreeEntries entries, boolean confirming) {
    this.plants = plants;
    this.entries = entries;
    this.confirming = confirming;
    hints = Collections.nCopies(plants.size(), List.of());
  }

  @Override
  public Optional<double[]> cost() {
    return Optional.empty();
  }

  @Override
  public double largest(double[] x) {
    return evaluate(x).map(Evaluation::value).orElse(Double.POSITIVE_INFINITY);
  }

  /**
   * As {@link #largest}, with any peak that only the Hamiltonians show. The next patch here has
   * those too.
   */
  double confirmedAt(double[] x) {
    evaluate(x)
        .ifPresent(
            found -> {
              found.norms.forEach(HinfNorm::confirmed);
              found.peaks = null;
            });
    return largest(x);
  }

  @Override
  public Peaks patch(double[] x) {
    Evaluation found =
        evaluate(x).orElseThrow(() -> new ArithmeticException("the loop is not stable"));
    if (found.peaks == null) {
      found.peaks = new Peaks(found.highestPeaks(), entries, x);
    }
    hints =
        found.norms.stream()
            .map(norm -> norm.peaks().stream().map(peak -> peak.frequency).toList())
            .toList();
    return found.peaks;
  }

  private Optional<Evaluation> evaluate(double[] x) {
    return recent.stream()
        .filter(known -> Arrays.equals(known.x, x))
        .findFirst()
        .or(() -> compute(x));
  }

  private Optional<Evaluation> compute(double[] x) {
    Evaluation found = new Evaluation(x);
    try {
      if (!IntStream.range(0, plants.size()).allMatch(found::close)) {
        return Optional.empty();
      }
    } catch (ArithmeticException | InvalidProblemException overflow) {
      return Optional.empty();
    }
    recent.addFirst(found);
    if (recent.size() > REMEMBERED) {
      recent.removeLast();
    }
    return Optional.of(found);
  }

  private final class Evaluation {
    final double[] x;
    final List<Plant> loops = new ArrayList<>();
    final List<HinfNorm> norms = new ArrayList<>();
    Peaks peaks;

    Evaluation(double[] x) {
      this.x = x;
    }

    /** Adds the loop on one plant, if that is stable. */
    boolean close(int index) {
      Plant plant = plants.get(index);
      Optional<StableSystem> loop =
          plant
              .closedBy(entries.gain(x))
              .flatMap(closed -> StableSystem.of(closed, plant.discrete()));
      loop.ifPresent(
          stable -> {
            HinfNorm norm =
                new HinfNorm(
                    stable.leading(plant.errors(), plant.disturbances()), hints.get(index));
            loops.add(new Plant(stable.system(), plant.measurements(), plant.controls(), false));
            norms.add(confirming ? norm.confirmed() : norm);
          });
      return loop.isPresent();
    }

    double value() {
      return norms.stream().mapToDouble(HinfNorm::value).max().orElseThrow();
    }

    List<Peak> highestPeaks() {
      double least = HinfNorm.SECONDARY * value();
      return IntStream.range(0, norms.size())
          .boxed()
          .flatMap(index -> norms.get(index).peaks().stream().map(peak -> Map.entry(index, peak)))
          .filter(found -> found.getValue().gain >= least)
          .sorted(Comparator.comparingDouble(found -> -found.getValue().gain))
          .limit(MOST_PEAKS)
          .map(
              found ->
                  new Peak(found.getKey(), loops.get(found.getKey()), found.getValue(), entries))
          .toList();
    }
  }
}

package org.eigenbridge.solvers.control;

import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.nonconvex.NonconvexBundle;
import org.eigenbridge.solvers.nonconvex.Variant;
import org.eigenbridge.solvers.problem.Candidate;
import org.eigenbridge.solvers.progress.Run;
import org.eigenbridge.solvers.progress.Step;
import org.eigenbridge.solvers.verify.systems.Plant;
import org.eigenbridge.solvers.verify.systems.StateSpace;

/**
 * Looks for a stabilising gain. It moves the stability boundary just beyond the worst pole, pushes
 * the poles away by minimising the norm of the resolvent there, and lets the boundary follow.
 */
final class Stabiliser {
  private static final int MOST_ROUNDS = 40;
  private static final int STEPS_PER_ROUND = 4;

  /** Above this order the resolvent is seen through a few random inputs and outputs. */
  private static final int MOST_SEEN_WHOLE = 12;

  private static final int PROBES = 3;

  private final List<Plant> plants;
  private final FreeEntries entries;
  private final Run run;

  Stabiliser(List<Plant> plants, FreeEntries entries, Run run) {
    this.plants = plants;
    this.entries = entries;
    this.run = run;
  }

  Optional<double[]> from(double[] start) {
    double[] x = start;
    double size = plants.get(0).speed();
    double growth = growth(x);
    double margin = Math.max(0.2 * growth, 1e-3 * size);
    for (int round = 0; !isStable(x); round++) {
      if (round == MOST_ROUNDS
          || margin < 1e-6 * Math.max(growth, 1e-3 * size)
          || Double.isInfinite(growth)
          || x.length == 0
          || run.isInterrupted()) {
        return Optional.empty();
      }
      double shift = growth + margin;
      NormLandscape landscape =
          new NormLandscape(
              plants.stream().map(plant -> resolvent(plant, shift)).toList(),
              entries,
              /* confirming= */ plants.get(0).states() <= MOST_SEEN_WHOLE);
      if (Double.isInfinite(landscape.largest(x))) {
        margin *= 10;
        continue;
      }
      x = new NonconvexBundle(landscape, x, Variant.COMBINED, new Round()).solve(STEPS_PER_ROUND);
      double gained = growth - growth(x);
      growth -= gained;
      margin = gained > margin / 4 ? Math.max(margin, Math.min(gained, growth) / 4) : margin / 5;
    }
    return Optional.of(x);
  }

  boolean isStable(double[] x) {
    return plants.stream()
        .allMatch(
            plant ->
                plant
                    .closedBy(entries.gain(x))
                    .filter(loop -> loop.isStable(plant.discrete()))
                    .isPresent());
  }

  private double growth(double[] x) {
    return plants.stream()
        .mapToDouble(
            plant ->
                plant
                    .closedBy(entries.gain(x))
                    .map(loop -> loop.growth(plant.discrete()))
                    .orElse(Double.POSITIVE_INFINITY))
        .max()
        .orElseThrow();
  }

  /** The plant whose closed loop is the resolvent on the boundary moved out by {@code shift}. */
  private static Plant resolvent(Plant plant, double shift) {
    int n = plant.states();
    Random random = new Random(n);
    Matrix probes =
        n > MOST_SEEN_WHOLE
            ? Matrix.of(n, PROBES, (i, j) -> random.nextGaussian())
            : Matrix.of(n, Math.max(1, n), (i, j) -> i == j ? 1 : 0);
    int seen = probes.columns();
    double factor = plant.discrete() ? 1 / (1 + shift) : 1;
    return plant.with(
        new StateSpace(
            plant.a().times(factor).shift(plant.discrete() ? 0 : -shift),
            Matrix.sideBySide(List.of(probes, plant.b2().times(factor))),
            Matrix.stacked(List.of(probes.transpose(), plant.c2())),
            new Matrix(seen + plant.measurements(), seen + plant.controls())
                .addBlock(seen, seen, 1, plant.d22())));
  }

  /** An unstable loop has no norm, so its steps show the worst pole's growth as the residual. */
  private final class Round implements Run {
    private int steps;

    @Override
    public double tol() {
      return run.tol();
    }

    @Override
    public boolean proceed(Step step, int limit) {
      if (step.kind().equals(Step.START)) {
        return true;
      }
      Step shown =
          new Step(
              "stabilise",
              entries.gain(step.x()).data(),
              Double.NaN,
              Double.NaN,
              Math.max(0, growth(step.x())));
      return run.proceed(shown, Integer.MAX_VALUE) && ++steps < limit && !isStable(step.x());
    }

    @Override
    public boolean isInterrupted() {
      return run.isInterrupted();
    }

    @Override
    public boolean settles(Candidate candidate) {
      return false;
    }
  }
}

package org.eigenbridge.solvers.control;

import java.util.ArrayList;
import java.util.List;
import org.eigenbridge.solvers.linalg.Checkpoint;
import org.eigenbridge.solvers.nonconvex.NonconvexBundle;
import org.eigenbridge.solvers.nonconvex.Variant;
import org.eigenbridge.solvers.problem.Candidate;
import org.eigenbridge.solvers.problem.Dual;
import org.eigenbridge.solvers.progress.Run;
import org.eigenbridge.solvers.progress.Step;
import org.eigenbridge.solvers.verify.systems.Plant;
import org.eigenbridge.solvers.verify.systems.StationarityJudge;

/** One run of nonconvex-bundle on the norm, from a stabilising gain to its last point. */
final class Descent implements Run {
  /** A run ends when this many steps gain less than its share of the norm. */
  private static final int WINDOW = 10;

  private static final int MOST_ROUNDS = 3;

  /** After so many steps times states squared, a step must gain ten times as much. */
  private static final double WORK_PER_DECADE = 1e5;

  private final List<Plant> plants;
  private final FreeEntries entries;
  private final Run run;
  private final double worthwhile;
  private final List<Double> norms = new ArrayList<>();
  private NormLandscape landscape;

  /**
   * Those of the last step. Found again later, from other hints, they might not match its duals.
   */
  private Peaks peaks;

  private List<Dual> duals = List.of();

  double[] x;
  double norm = Double.POSITIVE_INFINITY;
  double error = Double.NaN;
  int multiplicity;
  boolean exhausted;

  Descent(List<Plant> plants, FreeEntries entries, Run run, double[] start, double worthwhile) {
    this.plants = plants;
    this.entries = entries;
    this.run = run;
    this.worthwhile = worthwhile;
    x = start;
  }

  /**
   * It goes without Hamiltonians, but for a check of each end. It uses them only if it keeps
   * missing peaks, or has lost by missing one.
   */
  Descent solve(int limit) {
    try {
      for (int round = 0; round < MOST_ROUNDS; round++) {
        landscape = new NormLandscape(plants, entries, /* confirming= */ round == MOST_ROUNDS - 1);
        double[] start = x;
        double first = landscape.confirmedAt(x);
        descend(first, limit);
        double last = run.isInterrupted() ? norm : landscape.confirmedAt(x);
        if (last > first * (1 + 1e-10)) {
          x = start;
          norm = first;
          error = Double.NaN;
          round = Math.max(round, MOST_ROUNDS - 2);
        } else if (last <= (1 + worthwhile / 100) * norm) {
          break;
        }
      }
    } catch (Checkpoint.Stopped | ArithmeticException stopped) {
      error = Double.NaN;
    }
    return this;
  }

  private void descend(double first, int limit) {
    norm = first;
    norms.clear();
    duals = List.of();
    if (x.length == 0 || norm == 0) {
      error = 0;
      run.proceed(new Step(Step.START, entries.gain(x).data(), norm, Double.NaN, 0), limit);
    } else if (!run.isInterrupted()) {
      try {
        new NonconvexBundle(landscape, x, Variant.COMBINED, this).solve(limit);
      } catch (ArithmeticException breakdown) {
        // The last reported point stands, without a claim.
        error = Double.NaN;
      }
    }
  }

  boolean isStationary() {
    return error <= tol();
  }

  /** The witness of its error, if it has one. */
  List<StationarityJudge.Excitation> excitations() {
    return Double.isNaN(error) || duals.isEmpty() ? List.of() : peaks.excitations(duals);
  }

  /** The lower norm wins, but between equal norms a proof does. */
  boolean isBetterThan(Descent other) {
    boolean tied = Math.abs(norm - other.norm) <= tol() * norm;
    boolean oneProved = isStationary() != other.isStationary();
    return (tied && oneProved) ? isStationary() : norm <= other.norm;
  }

  @Override
  public double tol() {
    return run.tol();
  }

  @Override
  public boolean proceed(Step step, int limit) {
    x = step.x();
    peaks = landscape.patch(x);
    norm = step.objective();
    error = Double.NaN;
    multiplicity = step.multiplicity();
    exhausted = norms.size() >= limit;
    norms.add(norm);
    return run.proceed(step.withX(entries.gain(x).data()), Integer.MAX_VALUE)
        && !exhausted
        && (norms.size() <= WINDOW
            || norms.get(norms.size() - 1 - WINDOW) - norm > worthwhileNow() * norm);
  }

  /** Steps on a large plant are dear, so they must gain ever more. */
  private double worthwhileNow() {
    double squares = plants.stream().mapToDouble(plant -> plant.states() * plant.states()).sum();
    return worthwhile * Math.pow(10, norms.size() * squares / WORK_PER_DECADE);
  }

  @Override
  public boolean isInterrupted() {
    return run.isInterrupted();
  }

  @Override
  public boolean settles(Candidate candidate) {
    if (candidate instanceof Candidate.Point point) {
      duals = point.duals();
      error = peaks.error(duals);
    }
    return isStationary();
  }
}

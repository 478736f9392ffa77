package org.eigenbridge.solvers.control;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.eigenbridge.solvers.linalg.Parallel;
import org.eigenbridge.solvers.problem.Candidate;
import org.eigenbridge.solvers.progress.Run;
import org.eigenbridge.solvers.progress.Step;

/** A run that keeps its steps, to report them to another later. */
final class HeldSteps implements Run {
  /** Enough to be worth a thread. */
  private static final double PIECE_WORK = 1e6;

  private final Run run;
  private final List<Step> steps = new ArrayList<>();

  private HeldSteps(Run run) {
    this.run = run;
  }

  /**
   * Runs pieces side by side. All but the first hold their steps back until the end, so that the
   * steps come in the same order on any machine.
   */
  static <T> List<T> sideBySide(Run run, List<Function<Run, T>> pieces) {
    List<HeldSteps> held = pieces.stream().map(piece -> new HeldSteps(run)).toList();
    List<T> results =
        Parallel.map(
            pieces.size(), PIECE_WORK, k -> pieces.get(k).apply(k == 0 ? run : held.get(k)));
    held.forEach(HeldSteps::release);
    return results;
  }

  private void release() {
    steps.forEach(step -> run.proceed(step, Integer.MAX_VALUE));
  }

  @Override
  public double tol() {
    return run.tol();
  }

  @Override
  public boolean proceed(Step step, int limit) {
    steps.add(step);
    return !isInterrupted();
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

package org.eigenbridge.solvers.pipeline;

import java.util.Optional;
import java.util.function.UnaryOperator;
import org.eigenbridge.solvers.cones.ConicForm;
import org.eigenbridge.solvers.interior.InteriorPoint;
import org.eigenbridge.solvers.interior.Outcome;
import org.eigenbridge.solvers.interior.Start;
import org.eigenbridge.solvers.kkt.NewtonLayout;
import org.eigenbridge.solvers.problem.Objective;
import org.eigenbridge.solvers.problem.Position;
import org.eigenbridge.solvers.problem.Problem;
import org.eigenbridge.solvers.problem.Scaling;
import org.eigenbridge.solvers.progress.Run;
import org.eigenbridge.solvers.transform.Epigraph;
import org.eigenbridge.solvers.transform.Reduction;

/**
 * A problem with a linear objective or none that stands for the user's, with the way back to that.
 * Every convex problem is compiled to one, and transforms make one from another.
 */
final class ConicProgram {
  private final Problem problem;
  private final double[] start;
  private final UnaryOperator<Run> wayBack;
  private Scaling scaling;
  private NewtonLayout layout;
  private Optional<Position> position = Optional.empty();

  private ConicProgram(Problem problem, double[] start, UnaryOperator<Run> wayBack) {
    this.problem = problem;
    this.start = start;
    this.wayBack = wayBack;
  }

  /** Nothing numerical is done until it is solved. The start may be empty. */
  static ConicProgram of(Problem problem, double[] start) {
    return new ConicProgram(problem, start, run -> run);
  }

  static ConicProgram of(Inquiry inquiry) {
    return of(inquiry.problem(), inquiry.options().x0(), inquiry.scaling());
  }

  /** For a convex problem with any objective but a generalized eigenvalue. */
  static ConicProgram of(Problem problem, double[] start, Scaling scaling) {
    ConicProgram own = of(problem, start).withScaling(scaling);
    if (problem.objective() instanceof Objective.Spectral spectral) {
      Epigraph epigraph = new Epigraph(problem, spectral);
      return own.restated(epigraph.problem(), epigraph);
    }
    return own;
  }

  ConicProgram restated(Problem other, Reduction reduction) {
    return new ConicProgram(
        other,
        start.length == 0 ? start : reduction.reduce(start),
        run -> reduction.wrap(wayBack.apply(run)));
  }

  ConicProgram withScaling(Scaling units) {
    scaling = units;
    return this;
  }

  ConicProgram withLayout(NewtonLayout known) {
    layout = known;
    return this;
  }

  /** Sets the slacks and duals to start from, in place of the unit elements. */
  ConicProgram withPosition(Position first) {
    position = Optional.of(first);
    return this;
  }

  Optional<Position> position() {
    return position;
  }

  Problem problem() {
    return problem;
  }

  double[] start() {
    return start;
  }

  Scaling scaling() {
    scaling = scaling == null ? Scaling.of(problem) : scaling;
    return scaling;
  }

  NewtonLayout layout() {
    layout = layout == null ? NewtonLayout.of(ConicForm.couplings(problem)) : layout;
    return layout;
  }

  /** The run of this program, given that of the user's problem. */
  Run wrap(Run run) {
    return wayBack.apply(run);
  }

  /**
   * Runs the interior-point method. Admission counts on a lean form where the sizes allow one. If
   * the numbers then rule it out, the solve must end before it takes the memory of other jobs.
   */
  Outcome solve(Start from, double memoryLimit, Run run) {
    double bytes = layout().bytes();
    if (bytes > memoryLimit || Double.isInfinite(bytes)) {
      throw new OutOfMemoryError(
          ("no leaner form applies, and a Newton matrix of order " + problem.variableCount())
              + (Double.isFinite(bytes)
                  ? " takes " + (long) (bytes / (1 << 20)) + "M, above serve --max-memory"
                  : " has more than 2^31 entries"));
    }
    return new InteriorPoint(problem, scaling(), layout(), from, wrap(run)).solve();
  }
}

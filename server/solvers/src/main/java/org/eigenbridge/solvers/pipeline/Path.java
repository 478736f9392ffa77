package org.eigenbridge.solvers.pipeline;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import org.eigenbridge.solvers.interior.Outcome;
import org.eigenbridge.solvers.interior.Start;
import org.eigenbridge.solvers.problem.Candidate;
import org.eigenbridge.solvers.problem.Objective;
import org.eigenbridge.solvers.problem.Position;
import org.eigenbridge.solvers.problem.Problem;
import org.eigenbridge.solvers.problem.Scaling;
import org.eigenbridge.solvers.progress.Method;
import org.eigenbridge.solvers.transform.ChangeOfBasis;
import org.eigenbridge.solvers.transform.IdleDirections;

/** The interior-point method on one program, followed through its changes of basis. */
final class Path {
  /** Each change gains some six digits, and double-double data hold 32. */
  private static final int MOST_CHANGES = 8;

  private static final double CHEAP_WORK = 6e7;
  private static final double MOST_WORK = 4e8;

  /** With so few variables, so many changes cost less than asking whether there is an optimum. */
  private static final int FEW_VARIABLES = 60;

  private static final int HOPEFUL_CHANGES = 2;

  /** A run in a new basis starts almost at the iterate that the last one ended with. */
  private static final double REACH = 1;

  /** One that has not come near an optimum needs slacks and duals that dominate a far one. */
  private static final double FAR_REACH = 1e7;

  private static final double NEAR = 1e-2;

  /** A point at this distance, by the verifier's measure, is worth more than one further out. */
  private static final double GOOD = 1e-4;

  /** An optimum of 0 is found to tol times this share of the objective's natural size. */
  private static final double SMALL_OPTIMUM = 1e-5;

  private static final double LOST_GROUND = 300;

  private final Inquiry inquiry;
  private final ConicProgram first;
  private final Set<Start.Habit> habits;
  private final boolean rebases;
  private final RebasedPoints points;
  private final Optional<Candidate.Point> firstBest;
  private ConicProgram program;
  private ChangeOfBasis.Data data;
  private Outcome outcome;
  private int changes;
  private double leastError = Double.POSITIVE_INFINITY;

  /**
   * Whether changes of basis are worth it for more digits: each takes under a fifth of a second.
   */
  static boolean isCheap(ConicProgram program) {
    return ChangeOfBasis.work(program.problem()) <= CHEAP_WORK;
  }

  /** Whether they are where there is no answer otherwise: each takes about a second. */
  static boolean isAffordable(ConicProgram program) {
    return ChangeOfBasis.work(program.problem()) <= MOST_WORK;
  }

  /** Runs the method. */
  Path(Inquiry inquiry, ConicProgram program, double reach, Set<Start.Habit> wanted) {
    this.inquiry = inquiry;
    this.program = program;
    habits = new HashSet<>(wanted);
    if (!isCheap(program)) {
      habits.remove(Start.Habit.YIELDS);
    }
    rebases = wanted.contains(Start.Habit.YIELDS);
    if (StrictMargin.suits(inquiry.problem())) {
      habits.add(Start.Habit.WAYPOINTS);
    }
    first = program;
    points = new RebasedPoints(inquiry);
    solve(new Start(program.start(), reach, program.position(), 0, habits));
    firstBest = outcome == null ? Optional.empty() : outcome.best();
  }

  private void solve(Start start) {
    outcome = null;
    inquiry.run(
        Method.INTERIOR_POINT,
        run -> {
          if (changes == 0
              && IdleDirections.unconstrainedDescent(program.problem())
                  .filter(program.wrap(run)::settles)
                  .isPresent()) {
            return;
          }
          if (changes == 0) {
            inquiry.note(
                "Newton system: "
                    + (program.layout().sparse().isPresent() ? "sparse" : "dense")
                    + ", of order "
                    + program.problem().variableCount());
          }
          outcome =
              program.solve(
                  start,
                  inquiry.options().memoryLimit(),
                  changes == 0 ? run : points.watching(run));
          inquiry.phases().add(Phases.Phase.NEWTON_SYSTEMS, outcome.newtonSeconds());
          if (habits.contains(Start.Habit.TETHERED)) {
            leastError = Math.min(leastError, outcome.error());
          }
        });
  }

  /** The program in its own basis, and its best point there. */
  ConicProgram program() {
    return first;
  }

  Optional<Candidate.Point> best() {
    return firstBest;
  }

  Outcome.Ending ending() {
    return outcome == null ? Outcome.Ending.STOPPED : outcome.ending();
  }

  String summary() {
    return outcome == null
        ? "ended"
        : String.format(Locale.ROOT, "%s at error %.0e", outcome.ending().label(), outcome.error());
  }

  /**
   * Whether it has found the optimum, which only the rounding of the answer keeps from being firm.
   */
  boolean isSpent() {
    return points.areSpent();
  }

  /** Whether it has not come near an optimum. */
  boolean isFar() {
    return outcome != null
        && !habits.contains(Start.Habit.TETHERED)
        && (ending() == Outcome.Ending.DIVERGING || !(outcome.error() < NEAR));
  }

  boolean lacksPoint() {
    return outcome != null && outcome.lacksPoint();
  }

  /** Whether a problem too large to try basis after basis looks infeasible. */
  boolean seemsInfeasible() {
    return isFar() && lacksPoint() && first.problem().variableCount() > FEW_VARIABLES;
  }

  /** Whether no further basis is likely to bring an optimum into sight. */
  boolean seemsHopeless() {
    return isFar()
        && (changes >= HOPEFUL_CHANGES
            || first.problem().variableCount() > FEW_VARIABLES
            || !canChangeBasis());
  }

  boolean canChangeBasis() {

    return rebases
        && (isCheap(first) || ((isFar() || changes > 0) && isAffordable(first)))
        && changes < MOST_CHANGES
        && !isSpent()
        && !isRunningOff()
        && !hasLostGround()
        && switch (ending()) {
          case ILL_CONDITIONED, DIVERGING -> true;

          case STALLED -> isFar() || changes == 0;
          case STOPPED, SETTLED -> false;
        };
  }

  /** A tethered path that has been near its end, and then falls far behind, does not recover. */
  private boolean hasLostGround() {
    return outcome != null && leastError < GOOD / 10 && outcome.error() > LOST_GROUND * leastError;
  }

  /** Near an optimum that is not attained, a new basis only lets x run further off. */
  private boolean isRunningOff() {
    return !habits.contains(Start.Habit.TETHERED)
        && inquiry.best().filter(best -> best.distance() < GOOD).isPresent()
        && !(first.problem().objective() instanceof Objective.Feasibility)
        && !isAlmostThere()
        && (inquiry.seemsUnattained() || (changes > 0 && isFar()));
  }

  private boolean isAlmostThere() {
    return changes == 0 && outcome != null && outcome.error() < 100 * inquiry.options().tol();
  }

  void changeBasis() {

    // A run that stalled or diverged has lost the central path, so it starts on it again.
    boolean far = isFar();
    boolean central = !far && (ending() == Outcome.Ending.ILL_CONDITIONED || isAlmostThere());
    double growth = far ? FAR_REACH : 1;
    Position last =
        outcome.lacksPoint() ? outcome.last().times(growth, 1) : outcome.last().times(1, growth);
    outcome = null;
    changes++;
    List<ChangeOfBasis> made = new ArrayList<>();
    inquiry.run(
        Method.INTERIOR_POINT,
        run ->
            made.add(
                inquiry
                    .phases()
                    .timed(
                        Phases.Phase.CHANGES_OF_BASIS,
                        () ->
                            new ChangeOfBasis(
                                program.problem(),
                                data == null ? ChangeOfBasis.Data.of(program.problem()) : data,
                                last))));
    for (ChangeOfBasis change : made) {
      Problem problem = change.problem();
      data = change.data();
      program =
          program
              .restated(problem, change)
              .withScaling(Scaling.uniform(problem, 1 / change.mean()));
      double size =
          Math.min(
              Math.abs(problem.costConstant()),
              Math.abs(problem.costConstant() - inquiry.problem().costConstant()));
      solve(
          new Start(
              new double[0],
              REACH,
              Optional.of(change.position()).filter(position -> central),
              (size + SMALL_OPTIMUM * Math.min(1, 1 / first.scaling().objective())) / change.mean(),
              habits));
    }
  }
}

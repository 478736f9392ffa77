package org.eigenbridge.solvers.pipeline;

import java.util.Arrays;
import org.eigenbridge.solvers.linalg.Checkpoint;
import org.eigenbridge.solvers.problem.InvalidProblemException;
import org.eigenbridge.solvers.problem.Objective;
import org.eigenbridge.solvers.problem.Problem;
import org.eigenbridge.solvers.problem.RealForm;
import org.eigenbridge.solvers.progress.Deadline;
import org.eigenbridge.solvers.progress.Monitor;

/** The entry point: runs the methods that a problem and its options call for. */
public final class Solver {
  private Solver() {}

  /**
   * Checks that the options fit the problem, as far as that is quick. {@link #solve} does the rest.
   *
   * @throws InvalidProblemException if they do not
   */
  public static void check(Problem problem, Options options) {
    Checkpoint.within(
        Memory.ADMISSION_WORK,
        () -> {
          checkAtAnyCost(problem, options);
          return true;
        });
  }

  public static void checkStart(Options options, int variableCount) {
    if (options.x0().length > 0 && options.x0().length != variableCount) {
      throw new InvalidProblemException(
          "x0 has "
              + options.x0().length
              + " entries, but the problem has "
              + variableCount
              + " variables");
    }
  }

  /** To see whether a named method fits can take a factorization. */
  static void checkAtAnyCost(Problem problem, Options options) {
    checkStart(options, problem.variableCount());
    if (problem.objective() instanceof Objective.Spectral spectral
        && spectral.function().size() == 0) {
      throw new InvalidProblemException(
          "the objective is an empty matrix, which has no eigenvalue");
    }
    Routes.checkFit(problem, options);
  }

  /** Solves on the calling thread, which needs a stack of 16 MB for LAPACK. */
  public static Result solve(Problem problem, Options options, Monitor monitor) {
    return new Supervisor(new Deadline(options.timeLimit(), monitor))
        .solve(problem, options, monitor, inquiry -> new Dispatch(inquiry).run());
  }

  /** Checks that the options fit a cone program, as {@link #check(Problem, Options)} does. */
  public static void check(RealForm form, Options options) {
    check(form.problem(), withRealStart(form, options));
  }

  /** Solves a cone program, and gives the answer in its layout. */
  public static ConeResult solve(RealForm form, Options options, Monitor monitor) {
    return ConeResult.of(form, solve(form.problem(), withRealStart(form, options), monitor));
  }

  private static Options withRealStart(RealForm form, Options options) {
    return options.x0().length > 0 && options.x0().length == form.length()
        ? options.withX0(Arrays.copyOf(options.x0(), form.problem().variableCount()))
        : options;
  }
}

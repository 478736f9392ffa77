package org.eigenbridge.solvers.pipeline;

import org.eigenbridge.solvers.newton.Polish;
import org.eigenbridge.solvers.problem.Candidate;
import org.eigenbridge.solvers.problem.Objective;
import org.eigenbridge.solvers.problem.Problem;
import org.eigenbridge.solvers.progress.Method;
import org.eigenbridge.solvers.spectral.Spectrum;
import org.eigenbridge.solvers.transform.ExactPenalty;

/** Newton steps on the active eigenvalues of all blocks. The inquiry keeps only what is better. */
final class Polishing {
  /** The steps factor dense matrices of these sizes. */
  private static final int MOST_VARIABLES = 1500;

  private static final int MOST_CONDITIONS = 2500;

  private static final int MOST_STEPS = 5;

  /** From this distance on, the multiplicity is plain. */
  private static final double NEAR = 1e-7;

  private Polishing() {}

  static boolean suits(Inquiry inquiry, Path path) {
    Problem conic = path.program().problem();
    return path.best().isPresent()
        && inquiry.best().filter(best -> best.distance() < NEAR).isPresent()
        && conic.objective() instanceof Objective.Linear
        && conic.variableCount() <= MOST_VARIABLES
        && conic.constraints().stream()
            .noneMatch(
                one ->
                    one.isStrict()
                        || one.function().size() == 0
                        || one.joinsEntries()
                        || !one.isSymmetric());
  }

  static void run(Inquiry inquiry, Path path) {
    ConicProgram program = path.program();
    Candidate.Point end = path.best().orElseThrow();
    inquiry.run(
        Method.NEWTON,
        run -> {
          ExactPenalty penalty = new ExactPenalty(program.problem(), program.scaling(), end);
          if (penalty.conditions() <= MOST_CONDITIONS) {
            new Polish(
                    new Spectrum(penalty.problem(), penalty.reduce(end.x())),
                    penalty.wrap(program.wrap(run)))
                .solve(
                    penalty.startingDuals(), at -> at.cluster(penalty.multiplicity()), MOST_STEPS);
          }
        });
  }
}

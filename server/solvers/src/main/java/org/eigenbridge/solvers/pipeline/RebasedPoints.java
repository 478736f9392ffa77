package org.eigenbridge.solvers.pipeline;

import org.eigenbridge.solvers.certify.Finding;
import org.eigenbridge.solvers.problem.Candidate;
import org.eigenbridge.solvers.problem.Objective;
import org.eigenbridge.solvers.progress.Run;
import org.eigenbridge.solvers.verify.Status;
import org.eigenbridge.solvers.verify.Verifier;

/**
 * Judges the points of runs in a new basis. There the method's own error can be believed, but
 * rounding spoils its points on their way back, so that the verifier's ranking cannot always be.
 */
final class RebasedPoints {
  /** After this many checks without a better one, rounding to double is what limits the answer. */
  private static final int PATIENCE = 12;

  /** Up to this error by the method's own measure, a point has the right objective. */
  private static final double CONVERGED = 1e-6;

  private final Inquiry inquiry;
  private double stepError = Double.POSITIVE_INFINITY;
  private double leastError = CONVERGED;
  private double leastDistance = Double.POSITIVE_INFINITY;
  private int idle;

  RebasedPoints(Inquiry inquiry) {
    this.inquiry = inquiry;
  }

  Run watching(Run run) {
    return run.mapped(
        step -> {
          stepError = step.residual();
          return step;
        },
        this::settles);
  }

  private boolean settles(Candidate candidate) {
    Finding finding = inquiry.check(candidate);
    if (candidate instanceof Candidate.Point
        && finding.status() != Status.FAILED
        && !(inquiry.problem().objective() instanceof Objective.Feasibility)) {
      idle = finding.distance() < leastDistance ? 0 : idle + 1;
      leastDistance = Math.min(leastDistance, finding.distance());
      if (stepError < leastError) {
        leastError = stepError;
        inquiry.believe(finding);
      }
    }
    return finding.settled() || idle >= PATIENCE || leastError < Verifier.ROUND_OFF;
  }

  /** Whether the optimum has been found, though perhaps no point in double can show it. */
  boolean areSpent() {
    return leastError < inquiry.options().tol() / (idle < PATIENCE ? 100 : 1);
  }
}

package org.eigenbridge.solvers.certify;

import org.eigenbridge.solvers.problem.Candidate;
import org.eigenbridge.solvers.verify.Gap;
import org.eigenbridge.solvers.verify.Status;
import org.eigenbridge.solvers.verify.Verdict;
import org.eigenbridge.solvers.verify.Verifier;

/**
 * A verdict, with what the search needs to know of it.
 *
 * @param settled whether more work could add nothing that was asked for
 * @param doubted whether it is optimal by its residuals alone, and a lower point may lie far out
 * @param distance a measure of its residuals that falls steadily, for comparing candidates
 * @param leastSolution for a certificate that looked sound but stalled in its refinement, the entry
 *     that any solution must reach, or 0; otherwise NaN
 */
public record Finding(
    Verdict verdict, boolean settled, boolean doubted, double distance, double leastSolution) {
  private static final double TELLING = 1e-3;

  /** An infimum that is not attained can lie several errors below the objective. */
  private static final double ROOM = 16;

  Finding(Verdict verdict, boolean settled, double distance) {
    this(verdict, settled, false, distance, Double.NaN);
  }

  static Finding stalled(Candidate candidate, double leastSolution) {
    return new Finding(Verdict.failed(candidate), false, false, Double.NaN, leastSolution);
  }

  public static Finding useless(Candidate candidate) {
    return stalled(candidate, Double.NaN);
  }

  public Candidate candidate() {
    return verdict.candidate();
  }

  public Status status() {
    return verdict.status();
  }

  public double objective() {
    return verdict.objective();
  }

  public double error() {
    return verdict.error();
  }

  /** The least optimum that its error leaves room for; minus infinity if that says nothing. */
  public double leastOptimum(double tol) {
    return candidate() instanceof Candidate.Point
            && error() < TELLING
            && !verdict.residuals().gap().equals(Gap.NONE)
        ? objective() - ROOM * Math.max(error(), tol) * verdict.residuals().gap().scale()
        : Double.NEGATIVE_INFINITY;
  }

  /**
   * For a feasible point: its objective, plus what violations and the data's rounding may have
   * gained.
   */
  public double mostOptimum() {
    Gap gap = verdict.residuals().gap();
    return objective() + gap.doubt() + Verifier.ROUND_OFF * gap.terms();
  }

  public boolean isStalled() {
    return !Double.isNaN(leastSolution);
  }

  public boolean isBetterThan(Finding other) {
    if (settled != other.settled) {
      return settled;
    } else if (status().isFirm() != other.status().isFirm()) {
      return status().isFirm();
    } else if (status().isFirm() && status() != other.status()) {
      return candidate() instanceof Candidate.Point;
    } else if (distance == other.distance) {
      return objective() < other.objective();
    }
    return distance < other.distance || Double.isNaN(other.distance);
  }
}

package org.eigenbridge.solvers.verify;

import org.eigenbridge.solvers.problem.Candidate;

/**
 * What checking a candidate showed.
 *
 * @param candidate the candidate as checked, its duals normalised and rounded to double
 * @param status a firm status, {@code INACCURATE}, or {@code FAILED} if the candidate is of no use
 * @param bound on the optimum; NaN unless its duals passed their check
 */
public record Verdict(
    Candidate candidate, Status status, double objective, double bound, Residuals residuals) {
  public static Verdict failed(Candidate candidate) {
    return new Verdict(candidate, Status.FAILED, Double.NaN, Double.NaN, Residuals.of(Double.NaN));
  }

  /** The same verdict on the same candidate in another form. */
  public Verdict about(Candidate other) {
    return new Verdict(other, status, objective, bound, residuals);
  }

  public double error() {
    return residuals.error();
  }
}

package org.eigenbridge.solvers.verify;

/** How a solve ended. The constants match the protocol's, less its prefix. */
public enum Status {
  OPTIMAL,
  FEASIBLE,
  INFEASIBLE,
  UNBOUNDED,
  STATIONARY,
  INACCURATE,
  LIMIT,
  CANCELLED,
  FAILED;

  /** Whether this status is a checked claim, which only this package makes. */
  public boolean isFirm() {
    return compareTo(INACCURATE) < 0;
  }
}

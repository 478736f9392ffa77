package org.eigenbridge.solvers.interior;

import org.eigenbridge.solvers.linalg.Vectors;

/**
 * The state of an iterate, all in natural units.
 *
 * @param whole as in {@link Start}
 * @param constant that of the objective, which the other two leave out
 * @param adjoint the size of A*(Z), which is 0 for a proof of infeasibility
 */
record Measures(
    double objective,
    double bound,
    double complementarity,
    double primalResidual,
    double dualResidual,
    double adjoint,
    double dualTrace,
    double whole,
    double constant) {
  /** A certificate is worth checking once its residual is this small. */
  private static final double PROMISING = 1e-8;

  /** Keeps the relative gap meaningful when the optimum is 0. */
  private static final double SMALL_OPTIMUM = 1e-5;

  /** No natural units are off by more. */
  private static final double LEAST_GAP = 1e-70;

  double gap() {
    return Math.max(complementarity, Math.abs(objective - bound));
  }

  double relativeGap() {
    return gap()
        / ((whole > 0 ? 2 * whole : SMALL_OPTIMUM) + Math.abs(objective) + Math.abs(bound));
  }

  /**
   * Whether objective and bound still differ in their leading digits as the user reads them.
   * Natural units can be far too large, and then a tiny error is no reason to stop.
   */
  boolean isOpen() {
    return complementarity
        > Math.max(LEAST_GAP, Math.sqrt(Vectors.EPSILON) / 10 * Math.abs(objective + constant));
  }

  /** In a new basis the data are as large as the gap, and a residual is worth that much. */
  double error() {
    double worth =
        whole > 0 ? Math.min(1, Math.max(1, dualTrace) / (whole + Math.abs(objective))) : 1;
    return Math.max(relativeGap(), worth * Math.max(primalResidual, dualResidual));
  }

  /** The residual of the duals as a proof of infeasibility. */
  double infeasibility() {
    return bound > 2 * Math.max(0, objective) ? adjoint / bound : Double.POSITIVE_INFINITY;
  }

  /** About the residual of x as a ray. */
  double unboundedness() {
    return objective < 0 ? (1 + primalResidual) / -objective : Double.POSITIVE_INFINITY;
  }

  /** The same where a bound of 0 proves something too, as it may for strict inequalities. */
  double weakInfeasibility() {
    return Math.min(infeasibility(), Math.max(adjoint, -bound) / dualTrace);
  }

  boolean lacksPoint() {
    return Math.min(infeasibility(), unboundedness()) < 1
        ? infeasibility() < unboundedness()
        : primalResidual > dualResidual;
  }

  boolean suggestsUnbounded() {
    return unboundedness() < Math.sqrt(PROMISING) && dualResidual > PROMISING;
  }
}

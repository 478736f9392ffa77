package org.eigenbridge.solvers.verify;

import org.eigenbridge.solvers.linalg.Vectors;

/**
 * How well the equations of a certificate must hold, each against its own terms. One with residual
 * r only rules out the solutions smaller than 1 / r, so {@code tol} does not apply.
 */
public enum Standard {
  /**
   * A true proof falls to 1e-47 in triple-double, and a plant stable by its last digit to 1e-33.
   */
  EXACT(1e-42),

  /** What rounding the products in a coefficient leaves of an exact proof on a curved face. */
  ROUNDED(2 * Vectors.EPSILON),

  /** What a large proof of high rank can be refined to. */
  WIDE(1e-13);

  /** Against the weakest part of an exact proof, in which a false one hides its residual. */
  private static final double IN_WEAKEST = 1e-34;

  private static final double TRIPLE_ROUND_OFF = 1e-47;

  /** A proof is wide if it has more entries, and a higher rank on a face. */
  public static final int WIDE_ENTRIES = 400;

  public static final int WIDE_RANK = 4;

  private final double residual;

  Standard(double residual) {
    this.residual = residual;
  }

  public double residual() {
    return residual;
  }

  /** Whether a proof meets this standard or the exact one, given the share of its weakest part. */
  boolean isMetBy(double left, double weakest) {
    return left <= EXACT.residual
        ? Math.max(left, TRIPLE_ROUND_OFF) <= IN_WEAKEST * weakest
        : left <= residual && weakest >= Math.sqrt(Vectors.EPSILON);
  }
}

package org.eigenbridge.solvers.verify;

/**
 * What a candidate misses. The worst counts, and none waives another.
 *
 * @param primal the worst violation of a constraint
 * @param dual the worst residual of the duals' equations, or of a certificate's
 * @param strict whether the strict inequalities hold
 * @param blur the part of the error that more precision might remove
 * @param backward about the share by which the data must change for the duals to be feasible
 */
public record Residuals(
    double primal, double dual, Gap gap, boolean strict, double blur, double backward) {
  Residuals(double primal, double dual, Gap gap, boolean strict, double blur) {
    this(primal, dual, gap, strict, blur, dual);
  }

  static Residuals of(double dual) {
    return new Residuals(0, dual, Gap.NONE, true, 0);
  }

  public double error() {
    return Math.max(Math.max(primal, dual), gap.error());
  }

  boolean areWithin(double tol) {
    return strict && error() <= tol;
  }
}

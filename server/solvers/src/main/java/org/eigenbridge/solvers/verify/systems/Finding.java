package org.eigenbridge.solvers.verify.systems;

import org.eigenbridge.solvers.verify.Status;

/**
 * What a judge found. A number that it could not establish is NaN.
 *
 * @param status a firm status, {@code INACCURATE}, or {@code FAILED} if nothing was proved
 */
public record Finding(Status status, double objective, double bound, double error) {
  public static final Finding NOTHING =
      new Finding(Status.FAILED, Double.NaN, Double.NaN, Double.NaN);

  public boolean provesAnything() {
    return status != Status.FAILED;
  }

  /** How far one number that is not negative lies below another, as a share of that one. */
  static double gap(double low, double high) {
    return high == 0 ? 0 : Math.abs(high - low) / high;
  }
}

package org.eigenbridge.solvers.verify;

import java.util.function.DoubleSupplier;

/**
 * How well an objective and a bound agree, as the user reads them.
 *
 * @param doubt what violations and round-off may have done to either
 * @param terms the magnitudes that they are sums of
 * @param unit what their distance from 0 is measured against; at most 1
 */
public record Gap(double objective, double bound, double doubt, double terms, double unit) {
  /** Where there is no bound to compare with. */
  public static final Gap NONE = new Gap(0, 0, 0, 0, 1);

  /** From this share of the unit down, an optimum may be told as 0. */
  private static final double SMALL = 1e-4;

  /** At the usual tol, this share of its terms asks of a 0 that it is their round-off. */
  private static final double CANCELLED = 1e-5;

  /**
   * With the unit that tells 0 from a tiny optimum. That takes data of a wide range, as the state
   * 1e-9 gives a controller the cost 1e-18. So a 0 must lie far below the square of that range, or
   * be what far larger terms cancel to.
   *
   * @param range the least datum over the largest; asked only for a small optimum
   */
  static Gap of(double objective, double bound, double doubt, double terms, DoubleSupplier range) {
    Gap plain = new Gap(objective, bound, doubt, terms, 1);
    if (!plain.isAroundZero()) {
      return plain;
    }
    double least = Math.pow(range.getAsDouble(), 2) / SMALL + Slack.NO_SIZE;
    double unit = Math.max(least, CANCELLED * terms);
    return new Gap(objective, bound, doubt, terms, Math.min(1, unit));
  }

  public double width() {
    return Math.abs(objective - bound) + doubt;
  }

  public double size() {
    return Math.abs(objective) + Math.abs(bound);
  }

  private double relative() {
    return width() / Math.max(size(), width());
  }

  private double fromZero() {
    return (size() + doubt) / unit;
  }

  public boolean isAroundZero() {
    boolean mayBeZero = size() <= 100 * width() || size() <= Verifier.ROUND_OFF * terms;
    return size() + doubt == 0 || (mayBeZero && fromZero() < Math.min(SMALL, relative()));
  }

  /** Their relative distance; around 0, their distance from 0. */
  public double error() {
    return isAroundZero() ? fromZero() : relative();
  }

  /** What {@link #error} measures against. */
  public double scale() {
    return isAroundZero() ? unit : Math.max(size(), width());
  }
}

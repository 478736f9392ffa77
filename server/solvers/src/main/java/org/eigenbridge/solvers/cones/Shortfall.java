package org.eigenbridge.solvers.cones;

import java.util.function.DoublePredicate;
import org.eigenbridge.solvers.linalg.Bisection;
import org.eigenbridge.solvers.linalg.Vectors;

/**
 * How far a value lies outside its cone.
 *
 * @param share the worst of the amounts, each as a share of its row's unit
 * @param amounts how far each row must move; for a matrix, each diagonal entry
 */
@SuppressWarnings("ArrayRecordComponent") // Never changed; equality is not used.
public record Shortfall(double share, double[] amounts) {
  public static final Shortfall NONE = new Shortfall(0, new double[0]);

  private static final double LEAST_SHARE = 1e-32;
  private static final double MOST_SHARE = 1e20;

  /** The share is overstated by this factor at most. */
  private static final double RATIO = 1.1;

  /** The least multiple of a move that is enough. */
  public static Shortfall along(double[] move, DoublePredicate isEnough) {
    if (isEnough.test(0)) {
      return NONE;
    }
    double share = Bisection.least(isEnough, LEAST_SHARE, MOST_SHARE, RATIO);
    return new Shortfall(share, Vectors.of(move.length, i -> share * Math.abs(move[i])));
  }

  static Shortfall ofRows(double[] amounts, double[] units) {
    return new Shortfall(
        Vectors.maxAbs(Vectors.of(units.length, i -> amounts[i] / units[i])), amounts);
  }

  /** What it is worth, at a price for each row. */
  public double worth(double[] prices) {
    return share == 0 ? 0 : Vectors.dot(amounts, prices);
  }
}

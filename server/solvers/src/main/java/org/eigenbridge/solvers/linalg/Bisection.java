package org.eigenbridge.solvers.linalg;

import java.util.function.DoublePredicate;

/** Searches in the exponent for the least positive number that is enough. */
public final class Bisection {
  private Bisection() {}

  /** At most {@code ratio} times that number. Neither end is tried. */
  public static double least(
      DoublePredicate isEnough, double tooLittle, double enough, double ratio) {
    double low = tooLittle;
    double high = enough;
    while (low > 0 && high > ratio * low) {
      double middle = Math.sqrt(high) * Math.sqrt(low);
      if (isEnough.test(middle)) {
        high = middle;
      } else {
        low = middle;
      }
    }
    return high;
  }
}

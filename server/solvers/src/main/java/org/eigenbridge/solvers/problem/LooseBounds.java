package org.eigenbridge.solvers.problem;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.eigenbridge.solvers.linalg.Vectors;

/**
 * Finds the rows of inequalities that leave x far more room than the other constraints force it to
 * take. They say nothing of its size.
 */
final class LooseBounds {
  private static final double LOOSE = 1e4;

  private final Problem problem;

  /** For each row, the size of x at which it matters: positive for a bound that x = 0 meets. */
  private final List<double[]> reaches = new ArrayList<>();

  /** The largest constant that x = 0 does not meet. */
  private double forcingConstant;

  private double forcingReach;

  LooseBounds(Problem problem) {
    this.problem = problem;
    double[] ones = Vectors.filled(problem.variableCount(), 1);
    for (Constraint constraint : problem.constraints()) {
      AffineMap function = constraint.function();
      double[] constants = function.diagonal(1, new double[ones.length]);
      double[] slopes = function.mapMagnitudes(datum -> datum).diagonal(0, ones);
      if (constraint.joinsEntries()) {
        Arrays.fill(slopes, Vectors.maxAbs(slopes));
      }
      for (int i = 0; i < constants.length; i++) {
        boolean bounds =
            !(constraint.isEquality() || constraint.joinsEntries())
                || (constraint instanceof Constraint.SecondOrder && i == 0);
        double constant = bounds ? constants[i] : -Math.abs(constants[i]);
        constants[i] = slopes[i] > 0 ? constant / slopes[i] : 0;
        forcingConstant = Math.max(forcingConstant, -constant);
        forcingReach = Math.max(forcingReach, -constants[i]);
      }
      reaches.add(constants);
    }
  }

  double forcingConstant() {
    return forcingConstant;
  }

  /** For each constraint, 0 in the loose rows and 1 in the others. */
  List<double[]> masks() {
    double nearest =
        reaches.stream().flatMapToDouble(Arrays::stream).filter(reach -> reach > 0).min().orElse(0);
    double far = LOOSE * Math.max(forcingReach, forcingReach > 0 ? 0 : Math.min(1, nearest));
    return IntStream.range(0, reaches.size())
        .mapToObj(
            k -> {
              double[] own = reaches.get(k);
              boolean whole = problem.constraints().get(k).joinsEntries();
              return Vectors.of(own.length, i -> own[whole ? 0 : i] > far ? 0 : 1);
            })
        .toList();
  }
}

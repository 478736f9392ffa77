package org.eigenbridge.solvers.problem;

import java.util.List;
import java.util.Optional;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.linalg.PreciseMatrix;
import org.eigenbridge.solvers.linalg.Vectors;

/**
 * A convex quadratic as the user stated it: weight (v'Q v + the sum of the rows of {@code linear}),
 * for v = argument(x). The solvers work with a rounded root of it, and the verifier with this.
 *
 * @param matrix the map from v to Q v; empty for the identity
 */
public record Quadratic(
    double weight, LinearMap argument, Optional<LinearMap> matrix, LinearMap linear) {
  public Quadratic(LinearMap argument, Optional<LinearMap> matrix) {
    this(1, argument, matrix, LinearMap.stacked(List.of()));
  }

  public Quadratic times(double factor) {
    return new Quadratic(factor * weight, argument, matrix, linear);
  }

  /** Summed in double-double. */
  public double value(double[] x) {
    return precisely(Matrix.vector(x), Optional.empty()).get(0, 0);
  }

  /** The tangent at x to what it exceeds the sum of the squares of a root by, as one row. */
  LinearMap excessOver(LinearMap root, double[] x) {
    Matrix point = Matrix.vector(x);
    Matrix slope = new PreciseMatrix(x.length, 1);
    Matrix excess = precisely(point, Optional.of(slope));
    Operator rounded = Operator.of(root, /* precise= */ true);
    Matrix column = rounded.value(point);
    rounded.addAdjoint(-2, column, slope);
    excess.addScaled(-1, column.gram()).addScaled(-1, slope.transposeTimes(point));
    return LinearMap.ofRow(slope.data(), excess.get(0, 0));
  }

  /** The value; adds the gradient to a precise column, if there is one. */
  private Matrix precisely(Matrix x, Optional<Matrix> gradient) {
    Operator inner = Operator.of(argument, /* precise= */ true);
    Operator rows = Operator.of(linear, /* precise= */ true);
    Matrix v = inner.value(x);
    Matrix image = matrix.map(q -> Operator.of(q, /* precise= */ true).linear(v)).orElse(v);
    Matrix ones = Matrix.vector(Vectors.filled(linear.size(), 1));
    gradient.ifPresent(
        sum -> {
          inner.addAdjoint(2 * weight, image, sum);
          rows.addAdjoint(weight, ones, sum);
        });
    return v.transposeTimes(image).addScaled(1, rows.value(x).transposeTimes(ones)).scale(weight);
  }

  /** Rows whose linear part vanishes along just the directions in which it is not curved. */
  LinearMap curvature() {
    return matrix.map(q -> q.after(argument)).orElse(argument);
  }
}

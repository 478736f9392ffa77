package org.eigenbridge.solvers.certify;

import java.util.stream.IntStream;
import org.eigenbridge.solvers.linalg.Cholesky;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.linalg.Vectors;
import org.eigenbridge.solvers.problem.AffineMap;
import org.eigenbridge.solvers.problem.Problem;
import org.eigenbridge.solvers.problem.Scaling;

/**
 * Caution with data that a problem calls rounded. It can only hold back a certificate that the
 * verifier would accept.
 */
final class RoundedData {
  /** A number that ends in so many zero bits is short. */
  private static final int SPARE_BITS = 8;

  private static final int MOST_VARIABLES = 200;

  /** The square of an angle between coefficients. */
  private static final double DEPENDENT = 1e-13;

  private RoundedData() {}

  /**
   * Whether the coefficients are so nearly dependent that a change in their last digit can make a
   * ray, as it can for a stable companion form. Only small problems are examined.
   */
  static boolean canFakeRay(Problem problem, Scaling scaling) {
    int count = problem.variableCount();
    if (count > MOST_VARIABLES) {
      return false;
    }
    Matrix steps = Matrix.diagonal(scaling.variables());
    Matrix gram = new Matrix(count, count);
    for (int k = 0; k < problem.constraints().size(); k++) {
      int index = k;
      AffineMap map = problem.constraints().get(k).function();
      gram.addScaled(
          1,
          Matrix.sideBySide(
                  IntStream.range(0, count)
                      .mapToObj(
                          j ->
                              Matrix.vector(
                                  scaling
                                      .scaledValue(index, map, map.linear(steps.column(j)))
                                      .data()))
                      .toList())
              .gram());
    }
    double[] floors =
        Vectors.map(gram.diagonalEntries(), entry -> entry > 0 ? -DEPENDENT * entry : 1);
    return Cholesky.of(gram.plus(Matrix.diagonal(floors))).isEmpty();
  }

  /** Short binary numbers show no sign of rounding, so only an exact proof is sought for them. */
  static boolean showIn(Problem problem) {
    boolean[] anyLong = {false};
    if (problem.data() == Problem.Data.ROUNDED) {
      problem
          .constraints()
          .forEach(
              one ->
                  one.function()
                      .mapMagnitudes(
                          datum -> {
                            anyLong[0] |=
                                Long.numberOfTrailingZeros(Double.doubleToLongBits(datum))
                                    < SPARE_BITS;
                            return datum;
                          }));
    }
    return anyLong[0];
  }
}

package org.eigenbridge.solvers.linalg;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.eigenbridge.solvers.Samples;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FactorizationsTest {
  @Test
  void choleskyRefusesNaN() {
    assertTrue(Cholesky.of(Matrix.diagonal(1, Double.NaN)).isEmpty());
  }

  @ParameterizedTest
  @ValueSource(ints = {3, 24, 25, 120})
  void theStepToTheBoundaryMakesTheMatrixSingular(int order) {
    Samples samples = new Samples(order);
    Matrix point = samples.definite(order);
    Matrix direction = samples.symmetric(order).scale(20);
    double step = Cholesky.regularized(point).stepToBoundary(direction);
    assertTrue(Eigen.smallest(point.plus(0.98 * step, direction)) > 0);
    assertTrue(Eigen.smallest(point.plus(1.02 * step, direction)) < 0);
  }

  @Test
  void leastSquaresSolutionsAreTheShortest() {
    Samples samples = new Samples(1);
    Matrix a = samples.matrix(9, 4).times(samples.matrix(4, 7));
    LinearSystem system = new LinearSystem(a, 1e-10);
    double[] shortest = a.transposeTimes(samples.vector(9));
    double[] unreachable = system.leftNullSpace().times(samples.vector(5));
    assertArrayEquals(
        shortest, system.solve(Vectors.plus(a.times(shortest), 1, unreachable)), 1e-10);
    double[] image = a.times(samples.vector(7));
    assertArrayEquals(image, system.solveTransposed(a.transposeTimes(image)), 1e-10);
  }
}

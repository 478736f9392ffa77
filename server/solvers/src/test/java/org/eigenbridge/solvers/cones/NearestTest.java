package org.eigenbridge.solvers.cones;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import org.eigenbridge.solvers.Samples;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.linalg.Vectors;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NearestTest {
  private final Samples samples = new Samples(3);

  private void assertProjects(Cone cone, Matrix point, Matrix change) {
    Nearest nearest = cone.nearestDual(point);
    double[] ones = Vectors.filled(point.rows(), 1);
    Matrix rest = nearest.point().minus(point);
    // Moreau: the point is the difference of two orthogonal elements of the cone and its dual.
    assertEquals(
        0, cone.dualShortfall(nearest.point(), new double[ones.length], ones).share(), 1e-13);
    assertEquals(0, cone.shortfall(rest, new double[ones.length], ones).share(), 1e-13);
    assertEquals(0, rest.dot(nearest.point()), 1e-12);
    Samples.assertClose(
        cone.nearestDual(point.plus(1e-6, change))
            .point()
            .minus(cone.nearestDual(point.plus(-1e-6, change)).point())
            .scale(5e5),
        nearest.derivative().apply(change),
        1e-7);
  }

  @ParameterizedTest
  @ValueSource(doubles = {-9, -1, 0, 1, 9})
  void projectionsMeetMoreausConditionsAndFiniteDifferences(double shift) {
    assertProjects(
        SemidefiniteCone.INSTANCE, samples.symmetric(7).shift(shift), samples.symmetric(7));
    for (Cone cone :
        List.of(SecondOrderCone.INSTANCE, NonnegativeCone.INSTANCE, ZeroCone.INSTANCE)) {
      Matrix point = samples.matrix(5, 1);
      point.add(0, 0, shift);
      assertProjects(cone, point, samples.matrix(5, 1));
    }
  }
}

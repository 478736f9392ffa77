package org.eigenbridge.solvers.cones;

import static org.eigenbridge.solvers.Samples.assertClose;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.eigenbridge.solvers.Samples;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.linalg.Vectors;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The exponential and power cones, against their barriers written out and differenced. */
class HypographConesTest {
  private static final double STEP = 1e-5;
  private static final double DIFFERENCED = 1e-6;
  private final Samples samples = new Samples(4);

  static Stream<HypographCone> cones() {
    return Stream.of(
        ExponentialCone.INSTANCE, new PowerCone(0.5), new PowerCone(0.03), new PowerCone(0.8));
  }

  private static double barrier(HypographCone cone, double[] s) {
    if (cone instanceof PowerCone power) {
      double a = power.alpha();
      return -Math.log(Math.pow(s[0], 2 * a) * Math.pow(s[1], 2 - 2 * a) - s[2] * s[2])
          - (1 - a) * Math.log(s[0])
          - a * Math.log(s[1]);
    }
    return -Math.log(s[1] * Math.log(s[2] / s[1]) - s[0]) - Math.log(s[1]) - Math.log(s[2]);
  }

  private double[] inside(HypographCone cone) {
    return Vectors.plus(Vectors.times(2, cone.centre()), 0.3, samples.vector(3));
  }

  /** At this distance from the boundary, along a random line through the centre. */
  private double[] nearBoundary(HypographCone cone, boolean dual, double depth) {
    double[] direction = Vectors.plus(samples.vector(3), -1, cone.centre());
    double inner = 0;
    double outer = 1e3;
    for (int k = 0; k < 80; k++) {
      double[] point = Vectors.plus(cone.centre(), (inner + outer) / 2, direction);
      if (cone.margin(dual ? cone.fromDual(point) : point) > 0) {
        inner = (inner + outer) / 2;
      } else {
        outer = (inner + outer) / 2;
      }
    }
    return Vectors.plus(cone.centre(), inner * (1 - depth), direction);
  }

  private static Matrix hessian(HypographCone cone, double[] s) {
    return Matrix.ofRows(cone.barrier(s).hessianRoot()).gram();
  }

  private static Matrix difference(
      Function<double[], Matrix> function, double[] s, double[] along) {
    return function
        .apply(Vectors.plus(s, STEP, along))
        .minus(function.apply(Vectors.plus(s, -STEP, along)))
        .scale(0.5 / STEP);
  }

  @ParameterizedTest
  @MethodSource("cones")
  void derivativesMatchDifferences(HypographCone cone) {
    double[] s = inside(cone);
    double[] u = samples.vector(3);
    double[] v = samples.vector(3);
    Barrier at = cone.barrier(s);
    assertEquals(
        difference(p -> Matrix.vector(barrier(cone, p)), s, u).get(0, 0),
        -Vectors.dot(at.negativeGradient(), u),
        DIFFERENCED);
    assertClose(
        difference(p -> Matrix.vector(cone.barrier(p).negativeGradient()), s, u).scale(-1),
        hessian(cone, s).times(Matrix.vector(u)),
        DIFFERENCED);
    assertClose(
        difference(p -> hessian(cone, p).times(Matrix.vector(v)), s, u),
        Matrix.vector(at.third(u, v)),
        DIFFERENCED);
  }

  @ParameterizedTest
  @MethodSource("cones")
  void theShadowInvertsTheGradient(HypographCone cone) {
    assertClose(Matrix.vector(cone.centre()), Matrix.vector(cone.shadow(cone.centre())), 1e-14);
    for (int trial = 0; trial < 50; trial++) {
      double depth = Math.pow(10, -trial % 7);
      double[] dual = nearBoundary(cone, true, depth);
      assertClose(
          Matrix.vector(dual),
          Matrix.vector(cone.barrier(cone.shadow(dual)).negativeGradient()),
          1e-11 / depth);
    }
  }

  @ParameterizedTest
  @MethodSource("cones")
  void theScalingMeetsBothSecantEquations(HypographCone cone) {
    for (int trial = 0; trial < 20; trial++) {
      double[] slack = nearBoundary(cone, false, 1e-2);
      double[] dual = nearBoundary(cone, true, 1e-2);
      SecantScaling scaling = new SecantScaling(cone, slack, dual);
      assertTrue(Vectors.dot(slack, dual) > 0);
      assertClose(Matrix.vector(dual), Matrix.vector(scaling.times(slack)), 1e-8);
      assertClose(
          Matrix.vector(cone.barrier(slack).negativeGradient()),
          Matrix.vector(scaling.times(cone.shadow(dual))),
          1e-8);
    }
  }

  @ParameterizedTest
  @MethodSource("cones")
  void aPointJustOutsideFallsShortByLittle(HypographCone cone) {
    double[] ones = {1, 1, 1};
    for (int trial = 0; trial < 40; trial++) {
      boolean dual = trial % 2 == 0;
      ToDoubleFunction<Matrix> share =
          point ->
              (dual
                      ? cone.dualShortfall(point, new double[3], ones)
                      : cone.shortfall(point, new double[3], ones))
                  .share();
      Matrix inner = Matrix.vector(nearBoundary(cone, dual, 1e-9));
      assertEquals(0, share.applyAsDouble(inner));
      if (inner.norm() < 100) {
        assertEquals(
            1.04e-6, share.applyAsDouble(inner.plus(-1e-6, Matrix.vector(cone.centre()))), 7e-8);
      }
    }
  }
}

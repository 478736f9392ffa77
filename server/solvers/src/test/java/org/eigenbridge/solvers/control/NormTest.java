package org.eigenbridge.solvers.control;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.eigenbridge.solvers.Samples;
import org.eigenbridge.solvers.linalg.Eigen;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.linalg.Unsymmetric;
import org.eigenbridge.solvers.linalg.Vectors;
import org.eigenbridge.solvers.nonconvex.Landscape;
import org.eigenbridge.solvers.pipeline.Options;
import org.eigenbridge.solvers.pipeline.Result;
import org.eigenbridge.solvers.problem.Dual;
import org.eigenbridge.solvers.verify.Status;
import org.eigenbridge.solvers.verify.systems.Plant;
import org.eigenbridge.solvers.verify.systems.StateSpace;
import org.eigenbridge.solvers.verify.systems.Tuning;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NormTest {
  /** A stable system with 5 states, 4 inputs and 4 outputs. */
  static StateSpace random(long seed, boolean discrete) {
    Random random = new Random(seed);
    StateSpace raw = StateSpace.unpacked(Matrix.of(9, 9, (i, j) -> random.nextGaussian()), 5);
    Matrix a =
        discrete
            ? raw.a().times(0.8 / (1 + raw.growth(true)))
            : raw.a().copy().shift(-raw.growth(false) - 0.3);
    return new StateSpace(a, raw.b(), raw.c(), raw.d().times(0.3));
  }

  private static SystemNorm.Answer answer(StateSpace system, boolean discrete) {
    return new SystemNorm(system, discrete, Options.defaults()).solve(() -> false);
  }

  private static double norm(StateSpace system, boolean discrete) {
    return answer(system, discrete).result().objective();
  }

  @ParameterizedTest
  @ValueSource(ints = {10, 24, 30, 36})
  void aSharpPeakBesideItsPoleIsFound(int digits) {
    // Near s = j the response runs round a circle: 2 + (1 + 3j) / (2 + 2j t), for all real t.
    double s = Math.scalb(1.0, -digits);
    Result result =
        answer(
                StateSpace.unpacked(
                    new Matrix(3, 3, new double[] {-s, -1, 1, 1, -s, 3, s, 0, 2}), 2),
                false)
            .result();
    assertEquals(Status.OPTIMAL, result.status(), result.message());
    assertEquals((Math.hypot(9, 3) + Math.hypot(1, 3)) / 4, result.objective(), 1e-8 + 2 * s);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-3, 1e-6, 1e-10})
  void aSlowPeakJustAboveTheGainAtInfinityIsFound(double slow) {
    // 1 + c s / ((s + slow) (s + 9 slow)) peaks at 3 slow, and a fast pole hardly adds to it.
    double c = 1e-4 * slow;
    StateSpace system =
        new StateSpace(
            Matrix.diagonal(-slow, -9 * slow, -1),
            Matrix.vector(-c / 8, 9 * c / 8, 1e-12),
            new Matrix(1, 3, new double[] {1, 1, 1}),
            Matrix.vector(1));
    SystemNorm.Answer answer = answer(system, false);
    assertEquals(Status.OPTIMAL, answer.result().status());
    assertEquals(1 + 1e-5, answer.result().objective(), 1e-11);
    assertEquals(3, answer.frequency() / slow, 1e-3);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.5, 1e-2, 1e-6})
  void resonanceMatchesItsClosedFormInAnyUnits(double damping) {
    StateSpace system =
        StateSpace.unpacked(
            new Matrix(3, 3, new double[] {0, -1e-9, 1, 1e9, -2 * damping, 0, 0, 1e-9, 0}), 2);
    assertEquals(1, norm(system, false) * 2 * damping * Math.sqrt(1 - damping * damping), 1e-9);
    assertEquals(Math.sqrt(1 - 2 * damping * damping), answer(system, false).frequency(), 1e-7);
  }

  @Test
  void discreteLagPeaksAtTheNyquistFrequencyAndIsUnstableBeyondIt() {
    StateSpace lag = StateSpace.unpacked(new Matrix(2, 2, new double[] {-0.75, 1, 1, 0}), 1);
    assertEquals(4, norm(lag, true), 1e-12);
    assertEquals(Math.PI, answer(lag, true).frequency(), 1e-12);
    assertEquals(
        Double.POSITIVE_INFINITY, norm(StateSpace.unpacked(lag.packed().times(2), 1), true));
    assertArrayEquals(lag.packed().data(), lag.toContinuous().toDiscrete().packed().data(), 1e-13);
  }

  @Test
  void normBoundsASweepTightly() {
    for (int seed = 0; seed < 10; seed++) {
      StateSpace system = random(seed, false);
      double swept =
          IntStream.range(0, 600)
              .mapToDouble(k -> new Response(system, Math.tan(k * Math.PI / 1200)).gain)
              .max()
              .orElseThrow();
      double norm = norm(system, false);
      assertTrue(norm >= swept * (1 - 1e-12) && norm <= swept * 1.002, norm + " against " + swept);
    }
  }

  @ParameterizedTest
  @CsvSource({"false, Infinity", "true, Infinity", "false, 0.01"})
  void derivativesMatchFiniteDifferences(boolean discrete, double maxGain) {
    for (int seed = 0; seed < 10; seed++) {
      Matrix zero = new Matrix(2, 2);
      NormLandscape landscape =
          new NormLandscape(
              List.of(new Plant(random(seed, discrete), 2, 2, discrete)),
              new FreeEntries(new Tuning(zero, zero, maxGain)),
              /* confirming= */ true);
      double[] x = {1e-3, -2e-3, 1e-3, 2e-3};
      double[] d = {0.3, -0.5, 0.7, 0.2};
      Landscape.Patch patch = landscape.patch(x);
      List<Dual> duals =
          patch.blocks().stream()
              .map(block -> Dual.of(new Matrix(block.size(), block.size())))
              .toList();
      duals.get(0).matrix().set(0, 0, 1);
      double h = 2e-5;
      double up = landscape.largest(Vectors.plus(x, h, d));
      double down = landscape.largest(Vectors.plus(x, -h, d));
      Matrix change = patch.blocks().get(0).linear(d);
      assertEquals(
          (up - down) / (2 * h), change.get(0, 0), 1e-5 * (1 + Math.abs(change.get(0, 0))));
      double bend =
          Vectors.dot(d, patch.curvature(duals).orElseThrow().times(d))
              + (Eigen.valuesOf(patch.blocks().get(0).value(Vectors.times(h, d)))[0]
                      - landscape.largest(x)
                      - h * change.get(0, 0))
                  * 2
                  / (h * h);
      assertEquals(
          (up + down - 2 * landscape.largest(x)) / (h * h), bend, 2e-3 * (1 + Math.abs(bend)));
    }
  }

  @Test
  void theHessenbergFormOfALargeSystemHasItsResponseAndNorm() {
    Samples samples = new Samples(2);
    StateSpace system =
        new StateSpace(
            samples.stable(25), samples.matrix(25, 2), samples.matrix(3, 25), samples.matrix(3, 2));
    double frequency = answer(system, false).frequency();
    Matrix pencil = Response.embedded(system.a().times(-1), Matrix.identity(25).scale(frequency));
    UnaryOperator<Matrix> lifted = real -> Response.embedded(real, real.times(0));
    Matrix value =
        lifted
            .apply(system.c())
            .times(Unsymmetric.solve(pencil, lifted.apply(system.b())).orElseThrow())
            .plus(lifted.apply(system.d()));
    assertEquals(1, Math.sqrt(Eigen.valuesOf(value.gram())[0]) / norm(system, false), 1e-10);
    double[] vector = samples.vector(50);
    assertArrayEquals(
        vector,
        Response.embedded(system.a().times(-1), Matrix.identity(25).scale(0.7))
            .transposeTimes(new Resolvent(system.a(), 0.7).adjointTimes(vector)),
        1e-8);
  }
}

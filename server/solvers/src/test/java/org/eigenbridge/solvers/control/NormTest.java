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
import org.eigenbridge.solvers.problem.Dual;
import org.eigenbridge.solvers.verify.systems.Plant;
import org.eigenbridge.solvers.verify.systems.StateSpace;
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

  @ParameterizedTest
  @ValueSource(doubles = {0.5, 1e-2, 1e-6})
  void resonanceMatchesItsClosedFormInAnyUnits(double damping) {
    StateSpace system =
        StateSpace.unpacked(
            new Matrix(3, 3, new double[] {0, -1e-9, 1, 1e9, -2 * damping, 0, 0, 1e-9, 0}), 2);
    assertEquals(
        1, HinfNorm.of(system, false) * 2 * damping * Math.sqrt(1 - damping * damping), 1e-9);
    assertArrayEquals(
        new double[] {Math.sqrt(1 - 2 * damping * damping)},
        HinfNorm.peakFrequencies(system, false),
        1e-7);
  }

  @Test
  void discreteLagPeaksAtTheNyquistFrequencyAndIsUnstableBeyondIt() {
    StateSpace lag = StateSpace.unpacked(new Matrix(2, 2, new double[] {-0.75, 1, 1, 0}), 1);
    assertEquals(4, HinfNorm.of(lag, true), 1e-12);
    assertArrayEquals(new double[] {Math.PI}, HinfNorm.peakFrequencies(lag, true), 1e-12);
    assertEquals(
        Double.POSITIVE_INFINITY, HinfNorm.of(StateSpace.unpacked(lag.packed().times(2), 1), true));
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
      double norm = HinfNorm.of(system, false);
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
              new FreeEntries(zero, zero, maxGain),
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
    double frequency = HinfNorm.peakFrequencies(system, false)[0];
    Matrix pencil = Response.embedded(system.a().times(-1), Matrix.identity(25).scale(frequency));
    UnaryOperator<Matrix> lifted = real -> Response.embedded(real, real.times(0));
    Matrix value =
        lifted
            .apply(system.c())
            .times(Unsymmetric.solve(pencil, lifted.apply(system.b())).orElseThrow())
            .plus(lifted.apply(system.d()));
    assertEquals(1, Math.sqrt(Eigen.valuesOf(value.gram())[0]) / HinfNorm.of(system, false), 1e-10);
    double[] vector = samples.vector(50);
    assertArrayEquals(
        vector,
        Response.embedded(system.a().times(-1), Matrix.identity(25).scale(0.7))
            .transposeTimes(new Resolvent(system.a(), 0.7).adjointTimes(vector)),
        1e-8);
  }
}

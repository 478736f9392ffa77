package org.eigenbridge.solvers.control;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.eigenbridge.solvers.Samples;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.pipeline.Options;
import org.eigenbridge.solvers.pipeline.Result;
import org.eigenbridge.solvers.problem.InvalidProblemException;
import org.eigenbridge.solvers.progress.Iterate;
import org.eigenbridge.solvers.progress.Method;
import org.eigenbridge.solvers.progress.Monitor;
import org.eigenbridge.solvers.verify.Status;
import org.eigenbridge.solvers.verify.systems.Plant;
import org.eigenbridge.solvers.verify.systems.StateSpace;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HinfSynthesisTest {
  private static final double BACKOFF = HinfSynthesis.DEFAULT_BACKOFF;

  /** A plant with one control and one measurement, from the rows of [A B; C D]. */
  private static Plant plant(int states, int columns, boolean discrete, double... entries) {
    Matrix packed = new Matrix(columns, entries.length / columns, entries).transpose();
    return new Plant(StateSpace.unpacked(packed, states), 1, 1, discrete);
  }

  /** The Riccati solutions couple at the norm a + sqrt(a^2 + 2), for a of 0 or more. */
  private static Plant scalar(double a) {
    return plant(1, 4, false, a, 1, 0, 1, 1, 0, 0, 0, 0, 0, 0, 1, 1, 0, 1, 0);
  }

  private static Plant random(int states, boolean discrete) {
    Random random = new Random(states);
    Matrix packed = Matrix.of(states + 5, states + 5, (i, j) -> 0.6 * random.nextGaussian());
    return new Plant(StateSpace.unpacked(packed, states), 2, 2, discrete);
  }

  private static Result design(Plant plant, Options options) {
    return HinfSynthesis.design(plant, BACKOFF, options, iterate -> {}).result();
  }

  private static Result design(Plant plant) {
    return design(plant, Options.defaults());
  }

  private static void assertNear(double optimum, Result result) {
    assertEquals(Status.FEASIBLE, result.status(), result.message());
    assertTrue(result.objective() >= optimum * (1 - 1e-5), result.message());
    assertTrue(result.objective() <= optimum * (1 + 1.01 * BACKOFF), result.message());
  }

  @Test
  void meetsTheRiccatiOptimum() {
    for (double a : new double[] {0, 1, 30}) {
      Result result = design(scalar(a));
      assertNear(a + Math.sqrt(a * a + 2), result);
      assertEquals(1, result.bound() / (a + Math.sqrt(a * a + 2)), 1e-5);
    }
  }

  @Test
  void comesWithinTheBackoffOfItsBound() {
    for (int states = 0; states < 7; states++) {
      Result result = design(random(states, states % 2 == 1));
      assertNear(result.bound(), result);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 6})
  void theRiccatiEquationsAndTheLmisAgree(int states) {
    Plant plant = random(states, states % 2 == 1);
    Result riccati = design(plant);
    Result lmis = design(plant, Options.defaults().withMethod(Method.INTERIOR_POINT));
    assertEquals("riccati", riccati.method());
    assertEquals("interior-point", lmis.method());
    assertNear(riccati.bound(), lmis);
    assertEquals(1 - 3e-4, lmis.bound() / riccati.bound(), 3.01e-4);
  }

  @Test
  void aLargeRegularPlantNeedsNoLmi() {
    Samples samples = new Samples(1);
    Matrix a = samples.matrix(60, 60).scale(1 / Math.sqrt(60)).shift(-0.9);
    Result result =
        design(
            new Plant(
                new StateSpace(
                    a, samples.matrix(60, 5), samples.matrix(5, 60), samples.matrix(5, 5)),
                2,
                2,
                false));
    assertNear(result.bound(), result);
    assertEquals("riccati", result.method());
  }

  @Test
  void mixedSensitivityOfARigidBodyComesNearTheRegularisedOptimum() {
    // 1 / s^2, with the weights (s / 2 + 1) / (s + 1e-4) on the error and 0.01 on the control.
    double[] rows = {
      0, 1, 0, 0, 0, 0, 0, 0, 0, 1, -1, 0, -1e-4, 1, 0, -0.5, 0, 1 - 5e-5, 0.5, 0, 0, 0, 0, 0, 0.01,
      -1, 0, 0, 1, 0
    };
    Result result = design(plant(3, 5, false, rows));
    assertEquals(0.5714, result.objective(), 0.005);
    assertNear(result.bound(), result);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-5, 1e-3, 0.3})
  void aRiccatiSolutionOfZeroIsNoFailure(double slow) {
    // The measurement shows w itself, so Y = 0. With z = ((w - u) / (s + slow), u), no control
    // lowers
    // the gain at s = 0 below 1 / sqrt(1 + slow^2), and a constant one has its peak there.
    for (double unit : new double[] {1, 0.3, 7e3}) {
      Result result = design(plant(1, 3, false, -slow, 1, -1, 1, 0, 0, 0, 0, 1, 0, unit, 0));
      double optimum = 1 / Math.hypot(1, slow);
      assertNear(optimum, result);
      assertTrue(
          result.bound() <= optimum && result.bound() > optimum * (1 - 1e-6), result.toString());
    }
  }

  @Test
  void theUnitsDoNotMatter() {
    Plant plant = random(3, false);
    double[] rows = {1e4, 1, 1e-3, 1e5, 1e5, 1e5, 1e-4, 1e3};
    double[] columns = {1e-4, 1, 1e3, 1, 1, 1, 1e6, 1e-2};
    Matrix scaled = plant.system().packed().withRowsScaled(rows).withColumnsScaled(columns);
    assertNear(1e5 * design(plant).bound(), design(plant.with(StateSpace.unpacked(scaled, 3))));
  }

  @Test
  void approachesAnInfimumThatIsNotAttained() {
    // The sensitivity of (s - 2) / (s - 1) / (s + 1) is 1 at s = 2 and 0 at s = 1: its peak is 3.
    assertNear(3, design(plant(2, 4, false, 0, 1, 0, 0, 1, 0, 0, 1, -2, 1, 1, 0, -2, 1, 1, 0)));
  }

  @Test
  void stabilisesAModeOnTheAxis() {
    // The complementary sensitivity of an integrator is 1 at s = 0.
    Result result = design(plant(1, 3, false, 0, 0, 1, 1, 0, 0, 1, 1, 0));
    assertTrue(result.status().isFirm(), result.message());
    assertEquals(1, result.objective(), BACKOFF);
    assertEquals(1, result.bound(), 1e-12);
  }

  @Test
  void approachesAnOptimumOfZero() {
    Result result = design(plant(1, 3, false, 1, 1, 1, 1, 0, 0, 1, 0, 0));
    assertEquals(Status.FEASIBLE, result.status());
    assertTrue(result.objective() < 1e-3, result.message());
  }

  @Test
  void handlesDiscretePolesAtOneAndMinusOne() {
    double[] rows = {1, 0, 1, 0, 1, 0, -1, 1, 0, 2, 1, 1, 0, 0, 0, 0, 0, 0, 0, 1, 1, 3, 0, 1, 0.5};
    Result result = design(plant(2, 5, true, rows));
    assertNear(result.bound(), result);
  }

  @Test
  void isOptimalWithinALooseTol() {
    assertEquals(Status.OPTIMAL, design(scalar(1), Options.defaults().withTol(0.01)).status());
  }

  @Test
  void namesAModeThatCannotBeStabilised() {
    Plant plant = plant(1, 3, false, 2, 1, 0, 1, 0, 1, 1, 1, 0);
    String message = assertThrows(InvalidProblemException.class, () -> design(plant)).getMessage();
    assertTrue(message.contains("stabilisable") && message.contains("2"), message);
  }

  @Test
  void obeysLimitsAndCancellation() {
    assertEquals(Status.LIMIT, design(scalar(1), Options.defaults().withTimeLimit(1e-9)).status());
    List<Integer> numbers = new ArrayList<>();
    int wanted = design(scalar(1)).iterations() - 1;
    Monitor monitor =
        new Monitor() {
          @Override
          public void onIterate(Iterate iterate) {
            numbers.add(iterate.iteration());
          }

          @Override
          public boolean isCancelled() {
            return numbers.size() >= wanted;
          }
        };
    Result stopped = HinfSynthesis.design(scalar(1), BACKOFF, Options.defaults(), monitor).result();
    assertEquals(Status.CANCELLED, stopped.status());
    assertEquals(IntStream.range(0, wanted).boxed().toList(), numbers);
  }
}

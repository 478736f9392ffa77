package org.eigenbridge.solvers.control;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.pipeline.Options;
import org.eigenbridge.solvers.pipeline.Result;
import org.eigenbridge.solvers.problem.InvalidProblemException;
import org.eigenbridge.solvers.progress.Method;
import org.eigenbridge.solvers.verify.Status;
import org.eigenbridge.solvers.verify.systems.Plant;
import org.eigenbridge.solvers.verify.systems.StateSpace;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FixedOrderHinfTest {
  private static final Options QUICK = Options.defaults().withStarts(2);

  private static Plant plant(int states, boolean discrete, double[]... rows) {
    return new Plant(StateSpace.unpacked(Matrix.ofRows(rows), states), 1, 1, discrete);
  }

  private static double[] row(double... entries) {
    return entries;
  }

  /** dx/dt = -x + w + u, z = (x, u): the norm sqrt(1 + k^2) / (1 - k) is least at k = -1. */
  private static Plant lag(double d22) {
    return plant(1, false, row(-1, 1, 1), row(1, 0, 0), row(0, 0, 1), row(1, 0, d22));
  }

  private static Plant doubleIntegrator() {
    return plant(
        2,
        false,
        row(0, 1, 0, 0, 0),
        row(0, 0, 1, 0, 1),
        row(1, 0, 0, 0, 0),
        row(0, 0, 0, 0, 1),
        row(1, 0, 0, 1, 0));
  }

  private static DesignResult design(Plant plant, int order, Options options) {
    return FixedOrderHinf.design(
        List.of(plant), new FixedOrderHinf.Structure(order), options, iterate -> {});
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.5, -0.25})
  void findsTheKnownGainWhateverD22(double d22) {
    Result result = design(lag(d22), 0, QUICK).result();
    assertEquals(Status.STATIONARY, result.status());
    assertEquals(Math.sqrt(0.5), result.objective(), 1e-10);
    assertEquals(-1 / (1 - d22), result.x()[0], 1e-6);
  }

  @Test
  void stabilisesAndOptimisesInDiscreteTime() {
    // The norm is 1 / (1 - |2 + k|), least for the deadbeat gain.
    Result result =
        design(plant(1, true, row(2, 1, 1), row(1, 0, 0), row(1, 0, 0)), 0, QUICK).result();
    assertEquals(Status.STATIONARY, result.status());
    assertEquals(1, result.objective(), 1e-8);
    assertEquals(-2, result.x()[0], 1e-7);
  }

  @Test
  void doubleIntegratorNeedsAState() {
    DesignResult none = design(doubleIntegrator(), 0, Options.defaults());
    assertEquals(Status.FAILED, none.result().status());
    assertTrue(none.controller().isEmpty());
    DesignResult lead = design(doubleIntegrator(), 1, QUICK);
    StateSpace k = lead.controller().orElseThrow();
    // Routh's test of s^3 - a s^2 - d s + a d - b c.
    double residue = k.b().get(0, 0) * k.c().get(0, 0);
    assertTrue(k.a().get(0, 0) < 0 && residue > 0 && k.a().get(0, 0) * k.d().get(0, 0) > residue);
    assertTrue(lead.result().objective() < 5, lead.result().toString());
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void fixedEntriesHoldExactly(boolean discrete) {
    Plant plant = new Plant(NormTest.random(3, discrete), 2, 1, discrete);
    Matrix initial = Matrix.ofRows(row(-0.3, 0.1, 0), row(0, 0, 0.01));
    Matrix fixed = Matrix.ofRows(row(1, 1, 0), row(0, 0, 1));
    DesignResult design =
        FixedOrderHinf.design(
            List.of(plant),
            new FixedOrderHinf.Structure(
                1, Optional.of(initial), Optional.of(fixed), Double.POSITIVE_INFINITY),
            QUICK,
            iterate -> {});
    assertEquals(
        0, design.controller().orElseThrow().packed().minus(initial).timesEntries(fixed).maxAbs());
    assertTrue(
        design.result().objective()
            < NormEvidence.ofLoop(plant, StateSpace.unpacked(initial, 1))
                .map(NormEvidence::gain)
                .orElse(Double.POSITIVE_INFINITY));
  }

  @Test
  void anInfiniteBestGainIsNotStationary() {
    DesignResult design =
        design(plant(1, false, row(1, 1, 1), row(1, 0, 0), row(1, 0, 0)), 0, QUICK);
    assertFalse(design.result().status().isFirm());
    assertTrue(design.controller().isPresent() && design.result().objective() < 1e-3);
  }

  @Test
  void namesHiddenModesAndAcceptsBadUnits() {
    Plant unreachable =
        plant(2, false, row(-1, 0, 1, 1), row(0, 2.5, 1, 0), row(1, 1, 0, 0), row(1, 1, 0, 0));
    String message =
        assertThrows(InvalidProblemException.class, () -> design(unreachable, 0, QUICK))
            .getMessage();
    assertTrue(message.contains("not stabilisable") && message.endsWith("at 2.5"), message);
    Plant unseen =
        plant(2, false, row(1, 2, 1, 1), row(2, 1, 1, 0), row(1, 1, 0, 0), row(1, -1, 0, 0));
    message =
        assertThrows(InvalidProblemException.class, () -> design(unseen, 0, QUICK)).getMessage();
    assertTrue(message.contains("not detectable") && message.endsWith("at 3"), message);
    HiddenModes.refuse(
        plant(
            2,
            false,
            row(-1, 0, 1, 1),
            row(0, 2.5, 1, 1e-18),
            row(1, 1, 0, 0),
            row(1, 1e18, 0, 0)));
  }

  @Test
  void limitsKeepOnlyAStableController() {
    DesignResult stable = design(lag(0), 0, QUICK.withTimeLimit(1e-9));
    assertEquals(Status.LIMIT, stable.result().status());
    assertEquals(1, stable.result().objective(), 1e-12);
    DesignResult unstable = design(doubleIntegrator(), 1, QUICK.withTimeLimit(1e-9));
    assertEquals(Status.LIMIT, unstable.result().status());
    assertTrue(unstable.controller().isEmpty());
  }

  @Test
  void refusesIllPosedLoopsAndOtherMethods() {
    assertTrue(lag(0.5).closedLoop(StateSpace.unpacked(Matrix.diagonal(2), 0)).isEmpty());
    assertThrows(
        InvalidProblemException.class, () -> design(lag(0), 0, QUICK.withMethod(Method.NEWTON)));
  }

  @ParameterizedTest
  @CsvSource({"0.3, 0.3", "1e-4, 1e-4", "5, 1"})
  void aBoundOnTheGainHoldsAndIsReached(double maxGain, double size) {
    Result result =
        FixedOrderHinf.design(
                List.of(lag(0)),
                new FixedOrderHinf.Structure(
                    0, Optional.of(Matrix.diagonal(7)), Optional.empty(), maxGain),
                QUICK,
                iterate -> {})
            .result();
    assertEquals(Status.STATIONARY, result.status(), result.message());
    assertTrue(Math.abs(result.x()[0]) <= maxGain);
    assertEquals(Math.sqrt(1 + size * size) / (1 + size), result.objective(), 1e-9);
  }

  @Test
  void severalPlantsMeetAtTheWorstNorm() {
    // The norms are 1 / (1 - |a + k|), so the best gain centres the poles 1.6 and 2.2 at -0.3 and
    // 0.3.
    List<Plant> plants =
        Stream.of(1.6, 2.0, 2.2)
            .map(a -> plant(1, true, row(a, 1, 1), row(1, 0, 0), row(1, 0, 0)))
            .toList();
    Result result =
        FixedOrderHinf.design(plants, new FixedOrderHinf.Structure(0), QUICK, iterate -> {})
            .result();
    assertEquals(Status.STATIONARY, result.status(), result.message());
    assertEquals(1 / 0.7, result.objective(), 1e-8);
    assertEquals(-1.9, result.x()[0], 1e-8);
  }

  @Test
  void startsSideBySideGiveTheSameStepsEachTime() {
    List<List<Double>> runs = List.of(new ArrayList<>(), new ArrayList<>());
    for (List<Double> norms : runs) {
      FixedOrderHinf.design(
          List.of(doubleIntegrator()),
          new FixedOrderHinf.Structure(1),
          Options.defaults().withStarts(4),
          iterate -> norms.add(iterate.objective()));
    }
    assertEquals(runs.get(0), runs.get(1));
  }
}

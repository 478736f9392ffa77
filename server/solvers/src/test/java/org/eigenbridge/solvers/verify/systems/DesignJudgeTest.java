package org.eigenbridge.solvers.verify.systems;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Optional;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.verify.Status;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Witnesses made by hand, for plants with one state. */
class DesignJudgeTest {
  /** An integrator with X = Y = 1 / sqrt(1 - 1 / level^2), which couple at the optimum sqrt(2). */
  private static final Plant INTEGRATOR = plant(4, 0, 1, 0, 1, 1, 0, 0, 0, 0, 0, 0, 1, 1, 0, 1, 0);

  /** dx/dt = -x + w + u, z = (x, u), y = x. The gain -1 reaches the optimum sqrt(1/2), at s = 0. */
  private static final Plant LAG = plant(3, -1, 1, 1, 1, 0, 0, 0, 0, 1, 1, 0, 0);

  private static Plant plant(int columns, double... rows) {
    return new Plant(
        StateSpace.unpacked(new Matrix(columns, rows.length / columns, rows).transpose(), 1),
        1,
        1,
        false);
  }

  private static Optional<RiccatiWitness.Side> side(
      double solution, double radius, double direction) {
    return Optional.of(
        new RiccatiWitness.Side(
            Matrix.vector(solution), Matrix.vector(radius), Matrix.vector(direction)));
  }

  private static boolean couples(double level, double solution, double radius) {
    return new DesignJudge(INTEGRATOR, 1e-8)
        .admit(new RiccatiWitness(level, 0, side(solution, radius, 1), side(solution, radius, -1)));
  }

  private static double exact(double level) {
    return 1 / Math.sqrt(1 - 1 / (level * level));
  }

  @Test
  void theCouplingIsBrokenBelowTheOptimumOnly() {
    assertTrue(couples(1.414213, exact(1.414213), 1e-12));
    assertFalse(couples(1.414214, exact(1.414214), 1e-12));
  }

  @ParameterizedTest
  @ValueSource(doubles = {-1, 0, 1e-12, 1e-3, 0.1, 0.2, 1, 1e6})
  void noRadiusExcusesAWrongSolution(double radius) {
    assertFalse(couples(1.5, 1.51, radius));
    assertFalse(couples(1.5, 100, radius));
    // This root of the equation is negative, but not stabilising.
    assertFalse(couples(1.5, -exact(1.5), radius));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 1e-40, 1e-18, 1e-17, 1e-9})
  void roundOffInASolutionOfZeroIsNoWitness(double radius) {
    // z = x + u can be cancelled with a stable zero, so X = 0.
    Plant cancellable = plant(3, -1, 1, 1, 1, 0, 1, 1, 1, 0);
    assertFalse(
        new DesignJudge(cancellable, 1e-8)
            .admit(new RiccatiWitness(1, 0, side(-1e-17, radius, 1), Optional.empty())));
  }

  @Test
  void aSolutionThatIsClearlyNegativeIsAWitness() {
    // For dx/dt = x + w + u and z = u, X = 2 / (1 - 1 / level^2).
    Plant unstable = plant(3, 1, 1, 1, 0, 0, 1, 1, 1, 0);
    DesignJudge judge = new DesignJudge(unstable, 1e-8);
    assertFalse(judge.admit(new RiccatiWitness(2, 0, side(-2.0 / 3, 1e-12, 1), Optional.empty())));
    assertFalse(judge.admit(new RiccatiWitness(2, 0, Optional.empty(), Optional.empty())));
    assertTrue(Double.isNaN(judge.bound()));
    assertTrue(judge.admit(new RiccatiWitness(0.5, 0, side(-2.0 / 3, 1e-12, 1), Optional.empty())));
    assertEquals(0.5, judge.bound());
  }

  @Test
  void dampingMayOnlyMakeThePlantEasier() {
    // With its pole moved to 1, the integrator would need the level 1 + sqrt(3).
    double moved = (1 + Math.sqrt(1.75)) / 0.75;
    RiccatiWitness harder =
        new RiccatiWitness(2, -1, side(moved, 1e-12, 1), side(moved, 1e-12, -1));
    assertTrue(Double.isNaN(harder.boundFor(INTEGRATOR)));
    assertEquals(
        2,
        new RiccatiWitness(2, 1, harder.control(), harder.estimation())
            .boundFor(plant(4, 2, 1, 0, 1, 1, 0, 0, 0, 0, 0, 0, 1, 1, 0, 1, 0)));
  }

  private static FrequencyWitness atRest(double p, double first, double second) {
    return new FrequencyWitness(false, 0, Matrix.vector(p, 0, first, second, 0, 0));
  }

  @Test
  void aFrequencyNeedsAnExactNullVector() {
    assertEquals(Math.sqrt(0.5), atRest(1, 1, -1).boundFor(LAG), 1e-14);
    assertTrue(Double.isNaN(atRest(1, 1, 0).boundFor(LAG)));
    assertTrue(Double.isNaN(atRest(1, 1, Math.nextUp(-1.0)).boundFor(LAG)));
    assertTrue(Double.isNaN(atRest(0, 0, 0).boundFor(LAG)));
  }

  private static Finding check(
      double gain, boolean bounded, double frequency, double level, double storage) {
    DesignJudge judge = new DesignJudge(LAG, 1e-8);
    assertEquals(bounded, judge.admit(atRest(1, 1, bounded ? -1 : 0)));
    return judge.check(
        StateSpace.unpacked(Matrix.vector(gain), 0),
        new NormJudge.Witness(frequency, level, Matrix.vector(storage)));
  }

  @Test
  void anOptimumNeedsABoundAndALevelThatMeet() {
    double level = Math.sqrt(0.5) + 1e-9;
    assertEquals(Status.OPTIMAL, check(-1, true, 0, level, 1).status());
    assertEquals(Status.FEASIBLE, check(-1, false, 0, level, 1).status());
    assertEquals(Status.FEASIBLE, check(-1, true, 0, 0.8, 1).status());
    // Without control the gain at s = j equals the bound, but is not the peak.
    assertEquals(Status.FEASIBLE, check(0, true, 1, Double.POSITIVE_INFINITY, 1).status());
    assertFalse(check(0, true, 1, level, 1).provesAnything());
  }

  @Test
  void anUnstableLoopOrAGainBelowTheBoundIsNotFeasible() {
    assertFalse(check(2, true, 0, Double.POSITIVE_INFINITY, 1).provesAnything());
    assertFalse(check(2, true, 0, Double.POSITIVE_INFINITY, -1).provesAnything());
    assertEquals(Status.INACCURATE, check(-1, true, 5, Double.POSITIVE_INFINITY, 1).status());
  }

  private static Status stationarity(double gain, double maxGain, double frequency, double input) {
    Tuning tuning = new Tuning(Matrix.vector(0), Matrix.vector(0), maxGain);
    return new StationarityJudge(List.of(LAG), tuning, 1e-8)
        .check(
            StateSpace.unpacked(Matrix.vector(gain), 0),
            List.of(new NormJudge.Witness(0, Double.POSITIVE_INFINITY, Matrix.vector(1))),
            List.of(new StationarityJudge.Excitation(0, frequency, Matrix.vector(input, 0))))
        .status();
  }

  @Test
  void aGainIsStationaryOnlyWithAVanishingSlopeAtThePeak() {
    double free = Double.POSITIVE_INFINITY;
    assertEquals(Status.STATIONARY, stationarity(-1, free, 0, 3));
    assertEquals(Status.INACCURATE, stationarity(-1.001, free, 0, 1));
    assertEquals(Status.INACCURATE, stationarity(-1.001, free, 0, 1e-30));
    assertEquals(Status.INACCURATE, stationarity(-1.001, free, 0, 0));
    assertEquals(Status.INACCURATE, stationarity(-1.001, free, 1e12, 1));
    assertEquals(Status.FAILED, stationarity(2, free, 0, 1));
  }

  @Test
  void aBoundOnTheGainExcusesOnlyTheSlopeThatItBlocks() {
    assertEquals(Status.STATIONARY, stationarity(-0.5, 0.5, 0, 1));
    assertEquals(Status.INACCURATE, stationarity(0.5, 0.5, 0, 1));
    assertEquals(Status.FAILED, stationarity(-1, 0.5, 0, 1));
  }
}

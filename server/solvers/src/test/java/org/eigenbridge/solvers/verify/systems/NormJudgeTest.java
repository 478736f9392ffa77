package org.eigenbridge.solvers.verify.systems;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.verify.Status;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Witnesses made by hand for 2 / (s + 1), and for its like in discrete time. */
class NormJudgeTest {
  private static Finding check(
      double pole, boolean discrete, double frequency, double level, double storage) {
    StateSpace lag = StateSpace.unpacked(new Matrix(2, 2, new double[] {pole, 2, 1, 0}), 1);
    return new NormJudge(lag, discrete, 1e-8)
        .check(new NormJudge.Witness(frequency, level, Matrix.vector(storage)));
  }

  @Test
  void aGainAndALevelThatMeetAreOptimal() {
    Finding finding = check(-1, false, 0, 2 + 1e-8, 4);
    assertEquals(Status.OPTIMAL, finding.status());
    assertEquals(2, finding.objective());
    assertEquals(2 + 1e-8, finding.bound());
    assertEquals(Status.OPTIMAL, check(-0.5, true, Double.POSITIVE_INFINITY, 4 + 1e-8, 8).status());
  }

  @Test
  void aMissedPeakIsNeverOptimal() {
    assertEquals(Status.INACCURATE, check(-1, false, 1, 2 + 1e-8, 4).status());
    assertEquals(Status.INACCURATE, check(-0.5, true, 0, 4 + 1e-8, 8).status());
    for (double storage : new double[] {0, 1, 2, 4, 8, 1e9}) {
      assertFalse(check(-1, false, 1, Math.sqrt(2) + 1e-9, storage).provesAnything());
    }
  }

  @Test
  void theLevelMustLieAboveTheNormByMoreThanNothing() {
    assertFalse(check(-1, false, 0, 2, 4).provesAnything());
    assertFalse(check(-1, false, 0, Math.nextDown(2.0), 4).provesAnything());
    assertFalse(check(-1, false, 0, -3, 4).provesAnything());
    assertTrue(check(-1, false, 0, Math.nextUp(2.0), 4).provesAnything());
  }

  @ParameterizedTest
  @ValueSource(doubles = {-4, 0, 4, Double.NaN, Double.POSITIVE_INFINITY})
  void nothingProvesAnUnstableSystem(double storage) {
    for (double level : new double[] {2 + 1e-8, Double.POSITIVE_INFINITY}) {
      assertFalse(check(1, false, 0, level, storage).provesAnything());
      assertFalse(check(0, false, 1, level, storage).provesAnything());
      assertFalse(check(-2, true, 0, level, storage).provesAnything());
    }
  }

  @Test
  void stabilityAloneGivesNoBound() {
    Finding finding = check(-1, false, 0, Double.POSITIVE_INFINITY, 1);
    assertEquals(Status.INACCURATE, finding.status());
    assertTrue(Double.isNaN(finding.bound()));
  }

  @Test
  void aGainThatVanishesAtOneFrequencyIsNotANormOfZero() {
    assertEquals(
        Status.INACCURATE,
        check(-1, false, Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY, 1).status());
  }
}

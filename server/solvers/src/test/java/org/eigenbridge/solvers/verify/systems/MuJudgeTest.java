package org.eigenbridge.solvers.verify.systems;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Optional;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.verify.Status;
import org.junit.jupiter.api.Test;

/** Scalings made by hand for M = [0 4; 1 0] with two complex scalars, whose least bound is 2. */
class MuJudgeTest {
  private static final double ABOVE = 1 + 1e-9;
  private static final ComplexMatrix ZERO = real(new Matrix(2, 2));

  private static ComplexMatrix real(Matrix matrix) {
    return new ComplexMatrix(matrix, matrix.times(0));
  }

  private static Finding check(MuScalings scalings, double level, double lower, double... inputs) {
    Uncertainty scalars = Uncertainty.of(new Matrix(2, 2, new double[] {1, 1, 0, 0}), 2, 2);
    return new MuJudge(real(new Matrix(2, 2, new double[] {0, 1, 4, 0})), scalars, 1e-8)
        .check(
            scalings, level, Optional.of(new MuJudge.Witness(lower, real(Matrix.vector(inputs)))));
  }

  private static MuScalings diagonal(double... entries) {
    return new MuScalings(real(Matrix.diagonal(entries)), real(Matrix.diagonal(entries)), ZERO);
  }

  @Test
  void scalingsAndInputsThatMeetAreOptimal() {
    assertEquals(Status.OPTIMAL, check(diagonal(1, 4), 2 * ABOVE, 2, 2, 1).status());
    assertEquals(
        Status.OPTIMAL, check(diagonal(1e200, 4e200), 2 * ABOVE, 2, 2e-100, 1e-100).status());
  }

  @Test
  void aLevelThatTheScalingsMissIsRefused() {
    assertFalse(check(diagonal(1, 4), Math.nextDown(2.0), 2, 2, 1).provesAnything());
    assertFalse(check(diagonal(1, 1), 3, 2, 2, 1).provesAnything());
    assertFalse(check(diagonal(0, 0), 3, 2, 2, 1).provesAnything());
    assertFalse(check(diagonal(-1, -1), 0.5, 0.5, 2, 1).provesAnything());
  }

  @Test
  void scalingsMustCommuteWithTheUncertainty() {
    ComplexMatrix identity = real(Matrix.identity(2));
    ComplexMatrix full = real(new Matrix(2, 2, new double[] {1, 0.1, 0.1, 4}));
    ComplexMatrix skew =
        new ComplexMatrix(new Matrix(2, 2), new Matrix(2, 2, new double[] {0, -0.1, 0.1, 0}));
    assertFalse(
        check(new MuScalings(identity, real(Matrix.diagonal(0.01, 0.01)), ZERO), 1, 1, 2, 1)
            .provesAnything());
    assertFalse(check(new MuScalings(full, full, ZERO), 9, 2, 2, 1).provesAnything());
    assertFalse(check(new MuScalings(identity, identity, skew), 9, 2, 2, 1).provesAnything());
  }

  @Test
  void poorScalingsAreNotTheLeastWhateverTheInputs() {
    for (double[] inputs : new double[][] {{0, 1}, {2, 1}, {0, 0}}) {
      Finding finding = check(diagonal(1, 1), 4 * ABOVE, 4, inputs);
      assertEquals(Status.FEASIBLE, finding.status());
      assertTrue(Double.isNaN(finding.bound()));
    }
    assertEquals(2, check(diagonal(1, 1), 4 * ABOVE, 2, 2, 1).bound());
  }

  @Test
  void aRealBlockTakesNoComplexGainForABound() {
    ComplexMatrix one = real(Matrix.vector(1));
    MuJudge judge =
        new MuJudge(
            new ComplexMatrix(Matrix.vector(0), Matrix.vector(1)),
            Uncertainty.of(new Matrix(1, 2, new double[] {-1, 0}), 1, 1),
            1e-8);
    Optional<MuJudge.Witness> witness = Optional.of(new MuJudge.Witness(1, one));
    assertEquals(
        Status.FEASIBLE,
        judge.check(new MuScalings(one, one, real(Matrix.vector(0))), ABOVE, witness).status());
    assertEquals(Status.OPTIMAL, judge.check(new MuScalings(one, one, one), 0, witness).status());
  }
}

package org.eigenbridge.solvers.control;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.concurrent.atomic.AtomicInteger;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.pipeline.Options;
import org.eigenbridge.solvers.pipeline.Result;
import org.eigenbridge.solvers.progress.Monitor;
import org.eigenbridge.solvers.verify.Status;
import org.eigenbridge.solvers.verify.systems.ComplexMatrix;
import org.eigenbridge.solvers.verify.systems.StateSpace;
import org.junit.jupiter.api.Test;

/** Norms and bounds on the structured singular value, against closed forms. */
class AnalysisTest {
  /** Its eigenvalues are -2 and 3 +- 4j. */
  private static final ComplexMatrix SPIRAL =
      new ComplexMatrix(new Matrix(3, 3, new double[] {3, -16, 1, 1, 3, 7, 0, 0, -2}), zeros(3));

  private static Matrix zeros(int order) {
    return new Matrix(order, order);
  }

  private static Result bound(ComplexMatrix m, Monitor monitor, double[]... blocks) {
    return new MuBound(m, Matrix.ofRows(blocks), Options.defaults()).solve(monitor).result();
  }

  private static void assertLeast(double expected, ComplexMatrix m, double[]... blocks) {
    Result result = bound(m, iterate -> {}, blocks);
    assertEquals(Status.OPTIMAL, result.status(), result.message());
    assertTrue(result.objective() >= expected);
    assertEquals(expected, result.objective(), 2e-8 * expected);
  }

  @Test
  void aRepeatedScalarSeesTheEigenvaluesOfItsKind() {
    assertLeast(5, SPIRAL, new double[] {3, 0});
    assertLeast(2, SPIRAL, new double[] {-3, 0});
  }

  @Test
  void aFullBlockSeesTheNorm() {
    assertLeast(
        5, new ComplexMatrix(Matrix.vector(3, 0), Matrix.vector(0, 4)), new double[] {1, 2});
  }

  @Test
  void aLoopOfTwoScalarsSeesItsMeanGainInAnyUnits() {
    Matrix loop = new Matrix(2, 2, new double[] {0, 0x1p-300, 0x9p300, 0});
    double[] scalar = {1, 1};
    assertLeast(3, new ComplexMatrix(zeros(2), loop), scalar, scalar);
  }

  @Test
  void aCancelledSearchKeepsItsBound() {
    AtomicInteger steps = new AtomicInteger();
    Monitor monitor = Monitor.of(iterate -> steps.incrementAndGet(), () -> steps.get() > 0);
    Result result = bound(SPIRAL, monitor, new double[] {-3, 0});
    assertEquals(Status.CANCELLED, result.status());
    assertTrue(result.objective() >= 5 && Double.isFinite(result.objective()));
  }

  @Test
  void aDiscreteLagPeaksAtTheNyquistFrequency() {
    Matrix one = Matrix.vector(1);
    StateSpace lag = new StateSpace(Matrix.vector(-0.5), one, one, zeros(1));
    SystemNorm.Answer answer = new SystemNorm(lag, true, Options.defaults()).solve(() -> false);
    assertEquals(Status.OPTIMAL, answer.result().status());
    assertEquals(2, answer.result().objective(), 1e-12);
    assertEquals(Math.PI, answer.frequency(), 1e-12);
  }
}

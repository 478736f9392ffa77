package org.eigenbridge.solvers.pipeline;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assertions.fail;

import java.util.function.Consumer;
import org.eigenbridge.solvers.Samples;
import org.eigenbridge.solvers.linalg.Checkpoint;
import org.eigenbridge.solvers.problem.Problem;
import org.eigenbridge.solvers.progress.Deadline;
import org.eigenbridge.solvers.progress.Method;
import org.eigenbridge.solvers.progress.Run;
import org.eigenbridge.solvers.progress.Step;
import org.eigenbridge.solvers.verify.Status;
import org.junit.jupiter.api.Test;

/** The test sets the clock, so the machine's speed plays no part. */
class SupervisorTest {
  private static final double LIMIT = 4;
  private static final double[] X = {0.1, 0.2, 0.3};

  private double now;
  private boolean cancelled;

  private Result solve(int order, Consumer<Run> afterAStep) {
    Problem problem = Samples.maxEigenvalue(new Samples(2).boundedPencil(order, X.length));
    return new Supervisor(new Deadline(LIMIT, () -> cancelled, () -> now))
        .solve(
            problem,
            Options.defaults(),
            iterate -> {},
            inquiry ->
                inquiry.run(
                    Method.SPECTRAL_BUNDLE,
                    run -> {
                      run.proceed(new Step(Step.START, X, 1, Double.NaN, 1), 10);
                      afterAStep.accept(run);
                      fail("the step was not stopped");
                    }));
  }

  private void workUntil(double seconds) {
    now = seconds;
    Checkpoint.pass(1e9);
  }

  @Test
  void aLongStepIsCutAndItsLastPointIsChecked() {
    Result result = solve(5, run -> workUntil(LIMIT + 0.3));
    assertEquals(Status.LIMIT, result.status());
    assertTrue(result.message().startsWith("reached time_limit"), result.message());
    assertArrayEquals(X, result.x());
    assertTrue(Double.isFinite(result.objective()));
  }

  @Test
  void cancellationIsAsQuick() {
    Result result =
        solve(
            5,
            run -> {
              cancelled = true;
              workUntil(1);
              workUntil(1.3);
            });
    assertEquals(Status.CANCELLED, result.status());
    assertTrue(Double.isFinite(result.objective()));
  }

  @Test
  void aCheckThatWouldOverrunLeavesThePointUnchecked() {
    Result result = solve(600, run -> workUntil(LIMIT + 0.8));
    assertEquals(Status.LIMIT, result.status());
    assertTrue(result.message().endsWith("unchecked"), result.message());
    assertArrayEquals(X, result.x());
    assertTrue(Double.isNaN(result.objective()));
  }
}

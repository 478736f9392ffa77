package org.eigenbridge.service.codec;

import java.util.Arrays;
import org.eigenbridge.solvers.progress.Cancellation;
import org.eigenbridge.v1.Iterate;
import org.eigenbridge.v1.Result;
import org.eigenbridge.v1.Status;

/**
 * How long a solve waits for its client. Once it is cancelled or out of time, the solver still
 * needs a few evaluations to check its best point. If those do not come, it is given up.
 */
final class Patience {
  private static final double GRACE_SECONDS = 2;

  private final long started = System.nanoTime();
  private final double timeLimit;
  private final Cancellation cancellation;
  private double stoppedAt = Double.POSITIVE_INFINITY;
  private Iterate latest = Iterate.getDefaultInstance();
  private double[] point = {};

  /** Unwinds the solver. */
  static final class Exhausted extends RuntimeException {
    private static final long serialVersionUID = 1L;
  }

  Patience(double timeLimit, Cancellation cancellation) {
    this.timeLimit = timeLimit;
    this.cancellation = cancellation;
  }

  double seconds() {
    return 1e-9 * (System.nanoTime() - started);
  }

  void note(Iterate iterate, double[] x) {
    latest = iterate;
    point = x;
  }

  void check() {
    double now = seconds();
    stoppedAt = Math.min(stoppedAt, cancellation.isCancelled() ? now : timeLimit);
    if (now > stoppedAt + GRACE_SECONDS) {
      throw new Exhausted();
    }
  }

  /** The result of a solve that was given up: the last iterate's point, and no claim about it. */
  Result result() {
    boolean timedOut = stoppedAt >= timeLimit;
    return Result.newBuilder()
        .setStatus(timedOut ? Status.STATUS_LIMIT : Status.STATUS_CANCELLED)
        .setMessage(
            (timedOut ? "reached time_limit = " + timeLimit + " s" : cancellation.reason())
                + " while waiting for a callback"
                + (point.length > 0 ? "; x is the last iterate, unchecked" : ", with no point"))
        .addAllX(Arrays.stream(point).boxed().toList())
        .setMethod(latest.getMethod())
        .setIterations(latest.getIteration())
        .setSeconds(seconds())
        .build();
  }
}

package org.eigenbridge.solvers.control;

import java.util.Optional;
import org.eigenbridge.solvers.pipeline.Result;
import org.eigenbridge.solvers.pipeline.Session;
import org.eigenbridge.solvers.progress.Method;
import org.eigenbridge.solvers.verify.systems.StateSpace;

/**
 * The answer to a design. A controller is present only if it stabilises the user's plant. The
 * objective is then the norm of that loop, and x holds [Ak Bk; Ck Dk] column by column.
 */
public record DesignResult(Result result, Optional<StateSpace> controller) {
  static DesignResult of(
      Optional<StateSpace> controller, Report report, Session session, Method first) {
    double[] x = controller.map(found -> found.packed().data()).orElse(new double[0]);
    return new DesignResult(report.toResult(x, session, first), controller);
  }
}

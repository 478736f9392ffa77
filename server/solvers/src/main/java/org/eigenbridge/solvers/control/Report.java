package org.eigenbridge.solvers.control;

import java.util.List;
import java.util.Optional;
import org.eigenbridge.solvers.pipeline.Result;
import org.eigenbridge.solvers.pipeline.Session;
import org.eigenbridge.solvers.progress.Method;
import org.eigenbridge.solvers.verify.systems.Finding;

/** A finding with its message, on the way to a result. */
record Report(Finding finding, String message, int multiplicity) {
  Report(Finding finding, String message) {
    this(finding, message, 0);
  }

  /** For what a limit or the user has ended. */
  static Report stopped(Session.Stop stop, Finding numbers, String remark) {
    return new Report(
        new Finding(stop.status(), numbers.objective(), numbers.bound(), numbers.error()),
        stop.reason() + "; " + remark);
  }

  /** The method is named if none has taken a step. */
  Result toResult(double[] x, Session session, Method first) {
    return toResult(
        x,
        session.methods().isEmpty() ? first.label() : session.methods(),
        session.iterations(),
        session.seconds());
  }

  Result toResult(double[] x, String methods, int iterations, double seconds) {
    return new Result(
        finding.status(),
        message,
        finding.objective(),
        finding.bound(),
        finding.error(),
        x,
        List.of(),
        List.of(),
        Optional.empty(),
        new double[0],
        multiplicity,
        methods,
        iterations,
        seconds);
  }
}

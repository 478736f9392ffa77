package org.eigenbridge.solvers.pipeline;

import java.util.Optional;
import org.eigenbridge.solvers.certify.Finding;
import org.eigenbridge.solvers.problem.Problem;
import org.eigenbridge.solvers.progress.Monitor;
import org.eigenbridge.solvers.progress.Run;

/** Solves the convex problems that a method poses along its way, without reporting their steps. */
final class Subproblems {
  private Subproblems() {}

  /** The best verdict, if there is any. The solve ends when the outer run is interrupted. */
  static Optional<Finding> solve(Problem problem, Options options, Run outer) {
    Inquiry inquiry =
        new Inquiry(problem, new Session(options, Monitor.of(iterate -> {}, outer::isInterrupted)));
    new Dispatch(inquiry).interiorPoint(Optional.empty());
    return inquiry.best();
  }
}

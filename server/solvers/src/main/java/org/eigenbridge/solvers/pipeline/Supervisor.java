package org.eigenbridge.solvers.pipeline;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.eigenbridge.solvers.certify.Finding;
import org.eigenbridge.solvers.linalg.Checkpoint;
import org.eigenbridge.solvers.problem.Candidate;
import org.eigenbridge.solvers.problem.Problem;
import org.eigenbridge.solvers.progress.Deadline;
import org.eigenbridge.solvers.progress.Monitor;

/** Runs a solve under its deadline, and makes a result of it wherever it was stopped. */
final class Supervisor {
  private final Deadline deadline;
  private Inquiry inquiry;

  Supervisor(Deadline deadline) {
    this.deadline = deadline;
  }

  Result solve(Problem problem, Options options, Monitor monitor, Consumer<Inquiry> methods) {
    return deadline.enforce(
        () -> {
          try {
            Solver.checkAtAnyCost(problem, options);
            inquiry =
                new Inquiry(
                    Dinkelbach.withDefiniteWeight(problem),
                    new Session(options, monitor, deadline));
            run(methods);
            Result result = deadline.sparing(() -> Results.of(inquiry));
            inquiry.note(inquiry.phases().summary(result.seconds()));
            return result;
          } catch (Checkpoint.Stopped overdue) {
            return inquiry == null ? bare(", with no usable point", new double[0]) : unfinished();
          }
        });
  }

  private void run(Consumer<Inquiry> methods) {
    try {
      methods.accept(inquiry);
    } catch (Checkpoint.Stopped stopped) {
      inquiry.endMidStep();
    }
  }

  /** The point alone, where there was no time to check it or to find its margins. */
  private Result unfinished() {
    Optional<Finding> checked =
        inquiry.best().filter(best -> best.candidate() instanceof Candidate.Point);
    if (checked.isEmpty()) {
      double[] x = inquiry.latest();
      return bare(
          x.length > 0 ? "; x is the last iterate, unchecked" : ", with no usable point", x);
    }
    Finding best = checked.get();
    return result(
        "; no time was left for the duals and margins of x",
        ((Candidate.Point) best.candidate()).x(),
        inquiry.problem().objective().forUser(best.objective()),
        best.error());
  }

  private Result bare(String remark, double[] x) {
    return result(remark, x, Double.NaN, Double.NaN);
  }

  private Result result(String remark, double[] x, double objective, double error) {
    Session.Stop stop = Session.Stop.at(deadline);
    return new Result(
        stop.status(),
        stop.reason() + remark,
        objective,
        Double.NaN,
        error,
        x,
        List.of(),
        List.of(),
        Optional.empty(),
        new double[0],
        0,
        inquiry == null ? "" : inquiry.session().methods(),
        inquiry == null ? 0 : inquiry.session().iterations(),
        deadline.seconds());
  }
}

package org.eigenbridge.solvers.pipeline;

import java.util.List;
import java.util.function.Consumer;
import org.eigenbridge.solvers.problem.Problem;
import org.eigenbridge.solvers.progress.Monitor;
import org.eigenbridge.solvers.progress.Run;

/** Runs a method under the real inquiry and verifier, without the pipeline's choices. */
public final class Harness {
  private Harness() {}

  public static Result solve(
      Problem problem, Options options, Monitor monitor, Consumer<Run> method) {
    Inquiry inquiry = new Inquiry(problem, new Session(options, monitor));
    inquiry.run(options.method(), method);
    return Results.of(inquiry);
  }

  /** Solves a problem in this form, and in no other. */
  static Result inForm(Problem problem, Form form) {
    Inquiry inquiry = new Inquiry(problem, new Session(Options.defaults(), iterate -> {}));
    new Remedies(inquiry, ConicProgram.of(inquiry), new Plan(List.of(form), form.bytes())).run();
    return Results.of(inquiry);
  }
}

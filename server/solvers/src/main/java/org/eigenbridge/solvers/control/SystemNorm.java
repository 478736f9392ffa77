package org.eigenbridge.solvers.control;

import java.util.Locale;
import java.util.Optional;
import org.eigenbridge.solvers.linalg.Checkpoint;
import org.eigenbridge.solvers.pipeline.Memory;
import org.eigenbridge.solvers.pipeline.Options;
import org.eigenbridge.solvers.pipeline.Result;
import org.eigenbridge.solvers.pipeline.Session;
import org.eigenbridge.solvers.problem.InvalidProblemException;
import org.eigenbridge.solvers.progress.Cancellation;
import org.eigenbridge.solvers.progress.Deadline;
import org.eigenbridge.solvers.progress.Method;
import org.eigenbridge.solvers.verify.Status;
import org.eigenbridge.solvers.verify.systems.Finding;
import org.eigenbridge.solvers.verify.systems.NormJudge;
import org.eigenbridge.solvers.verify.systems.StateSpace;

/** The H-infinity norm of a user's system, with the witnesses that its judge asks for. */
public record SystemNorm(StateSpace system, boolean discrete, Options options) {
  /** The frequency is in radians per sample if discrete, and NaN where there is no peak. */
  public record Answer(Result result, double frequency) {}

  /** Throws {@link InvalidProblemException} for a system or options that do not fit. */
  public SystemNorm {
    StateSpace.requireFinite("[A B; C D]", system.packed());
    if (system.inputs() == 0 || system.outputs() == 0) {
      throw new InvalidProblemException("the system needs 1 or more inputs and outputs");
    } else if (options.method() != Method.AUTO) {
      throw new InvalidProblemException(
          "hinf_norm takes the method auto, not " + options.method().label());
    } else if (options.x0().length > 0) {
      throw new InvalidProblemException("hinf_norm takes no x0");
    }
  }

  /** Some copies of the Hamiltonian and of a complex response. */
  public Memory memory() {
    double order = (double) system.states() + system.inputs() + system.outputs();
    return new Memory(
        8.0 * (system.states() + system.outputs()) * (system.states() + system.inputs()),
        8 * 90 * order * order);
  }

  /** Solves on the calling thread. */
  public Answer solve(Cancellation cancellation) {
    Deadline deadline = new Deadline(options.timeLimit(), cancellation);
    return deadline.enforce(
        () -> {
          try {
            return NormEvidence.of(system, discrete)
                .map(evidence -> judged(evidence, deadline))
                // No certificate backs this, so the status is not a firm one.
                .orElseGet(
                    () ->
                        withoutPeak(
                            Status.FAILED,
                            "the system is unstable, or within round-off of it, so its norm is infinite",
                            Double.POSITIVE_INFINITY,
                            deadline));
          } catch (Checkpoint.Stopped stopped) {
            Session.Stop stop = Session.Stop.at(deadline);
            return withoutPeak(stop.status(), stop.reason(), Double.NaN, deadline);
          } catch (ArithmeticException breakdown) {
            return withoutPeak(Status.FAILED, breakdown.getMessage(), Double.NaN, deadline);
          }
        });
  }

  private Answer judged(NormEvidence evidence, Deadline deadline) {
    NormJudge judge = evidence.judge(options.tol());
    evidence.sharpen();
    Optional<Finding> proved =
        evidence
            .ceiling(options.tol(), judge::check)
            .or(() -> evidence.ceiling(Math.sqrt(options.tol()), judge::check))
            .or(() -> evidence.stability(judge::check))
            .map(NormEvidence.Proof::finding);
    return new Answer(
        result(
            proved.orElse(new Finding(Status.INACCURATE, evidence.gain(), Double.NaN, Double.NaN)),
            proved
                .map(SystemNorm::describe)
                .orElse("norm is the highest gain found, but the system was not proved stable"),
            deadline),
        discrete ? 2 * Math.atan(evidence.frequency()) : evidence.frequency());
  }

  private static String describe(Finding finding) {
    return Double.isNaN(finding.bound())
        ? "the system is stable, and norm is the highest gain found; a higher one was not ruled out"
        : String.format(
            Locale.ROOT,
            "the system is stable, and its gain at the peak frequency is within %.1e of its norm",
            finding.error());
  }

  private static Answer withoutPeak(Status status, String message, double norm, Deadline deadline) {
    return new Answer(
        result(new Finding(status, norm, Double.NaN, Double.NaN), message, deadline), Double.NaN);
  }

  private static Result result(Finding finding, String message, Deadline deadline) {
    return new Report(finding, message)
        .toResult(new double[0], "hamiltonian", 0, deadline.seconds());
  }
}

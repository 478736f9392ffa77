package org.eigenbridge.solvers.pipeline;

import java.util.LinkedHashSet;
import java.util.Set;
import java.util.function.Consumer;
import org.eigenbridge.solvers.linalg.Checkpoint;
import org.eigenbridge.solvers.problem.Candidate;
import org.eigenbridge.solvers.progress.Deadline;
import org.eigenbridge.solvers.progress.Iterate;
import org.eigenbridge.solvers.progress.Method;
import org.eigenbridge.solvers.progress.Monitor;
import org.eigenbridge.solvers.progress.Run;
import org.eigenbridge.solvers.progress.Step;
import org.eigenbridge.solvers.verify.Status;

/** One solve or design: numbers the steps of its methods, and watches the limits. */
public final class Session {
  private final Options options;
  private final Monitor monitor;
  private final Deadline deadline;
  private final Set<String> methods = new LinkedHashSet<>();
  private int iteration = -1;
  private volatile Stop stop;
  private Stop exhaustion;

  /** Why it ended without a firm answer. */
  public record Stop(Status status, String reason) {
    public static Stop at(Deadline deadline) {
      return new Stop(deadline.isCancelled() ? Status.CANCELLED : Status.LIMIT, deadline.reason());
    }
  }

  /** Who takes a method's candidates, and sees its steps. */
  public interface Listener {
    boolean settles(Candidate candidate);

    /** Whether this step, which has been reported, ends the method. */
    default boolean endsAt(Step step) {
      return false;
    }

    /** A value of the minimised function, with the sign that the user expects. */
    default double forUser(double value) {
      return value;
    }
  }

  public Session(Options options, Monitor monitor) {
    this(options, monitor, new Deadline(options.timeLimit(), monitor));
  }

  Session(Options options, Monitor monitor, Deadline deadline) {
    this.options = options;
    this.monitor = monitor;
    this.deadline = deadline;
  }

  public Options options() {
    return options;
  }

  public Deadline deadline() {
    return deadline;
  }

  public void note(String text) {
    monitor.onNote(text);
  }

  /** Runs a method. If it breaks down, its earlier candidates stand. */
  public void run(Method method, Listener listener, Consumer<Run> body) {
    exhaustion = null;
    try {
      body.accept(new MethodRun(method, listener));
    } catch (ArithmeticException breakdown) {
      exhaustion =
          new Stop(Status.INACCURATE, method.label() + " ended because " + breakdown.getMessage());
    }
  }

  /** The link for a method that has its candidates judged elsewhere. */
  public Run runOf(Method method) {
    return new MethodRun(method, candidate -> false);
  }

  /** Runs work until it ends, or until the deadline stops it and with it the session. */
  public void supervise(Runnable work) {
    deadline.enforce(
        () -> {
          try {
            work.run();
          } catch (Checkpoint.Stopped stopped) {
            end(Stop.at(deadline));
          }
          return null;
        });
  }

  /** Ends it for good. */
  public void end(Stop why) {
    stop = why;
  }

  public boolean isStopped() {
    return stop != null;
  }

  public Stop stop() {
    return stop != null
        ? stop
        : exhaustion != null ? exhaustion : new Stop(Status.INACCURATE, "progress ended");
  }

  /** Those that have taken a step. */
  public String methods() {
    return String.join("+", methods);
  }

  public int iterations() {
    return Math.max(0, iteration);
  }

  public double seconds() {
    return deadline.seconds();
  }

  private final class MethodRun implements Run {
    private final Method method;
    private final Listener listener;
    private int steps;

    MethodRun(Method method, Listener listener) {
      this.method = method;
      this.listener = listener;
    }

    @Override
    public double tol() {
      return options.tol();
    }

    @Override
    public boolean proceed(Step step, int limit) {
      methods.add(method.label());
      steps = step.kind().equals(Step.START) ? 0 : steps + 1;
      monitor.onIterate(
          new Iterate(
              ++iteration,
              method,
              step.kind(),
              listener.forUser(step.objective()),
              listener.forUser(step.bound()),
              step.residual(),
              step.multiplicity(),
              step.eigenvalues(),
              seconds(),
              options.keepIterateX() ? step.x().clone() : new double[0]));
      if (listener.endsAt(step)) {
        return false;
      } else if (options.maxIterations().isPresent()) {
        if (iteration >= options.maxIterations().getAsInt()) {
          stop = new Stop(Status.LIMIT, "reached max_iterations = " + iteration);
        }
      } else if (steps >= limit) {
        exhaustion =
            new Stop(
                Status.LIMIT,
                "reached the default max_iterations of " + method.label() + ", " + limit);
        return false;
      }
      return !isInterrupted();
    }

    @Override
    public boolean isInterrupted() {
      if (stop == null && deadline.isReached()) {
        stop = Stop.at(deadline);
      }
      return stop != null;
    }

    @Override
    public boolean settles(Candidate candidate) {
      return listener.settles(candidate);
    }
  }
}

package org.eigenbridge.solvers.control;

import java.util.List;
import java.util.Optional;
import org.eigenbridge.solvers.linalg.Checkpoint;
import org.eigenbridge.solvers.linalg.Eigen;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.linalg.Unsymmetric;
import org.eigenbridge.solvers.pipeline.Memory;
import org.eigenbridge.solvers.pipeline.Options;
import org.eigenbridge.solvers.pipeline.Result;
import org.eigenbridge.solvers.problem.InvalidProblemException;
import org.eigenbridge.solvers.progress.Cancellation;
import org.eigenbridge.solvers.progress.Deadline;
import org.eigenbridge.solvers.progress.Method;
import org.eigenbridge.solvers.verify.Status;
import org.eigenbridge.solvers.verify.systems.ComplexMatrix;
import org.eigenbridge.solvers.verify.systems.StateSpace;

/** The H-infinity norm of a user's system, checked against its own gain at the peak. */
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
        8 * 60 * order * order);
  }

  /** Solves on the calling thread. */
  public Answer solve(Cancellation cancellation) {
    Deadline deadline = new Deadline(options.timeLimit(), cancellation);
    return deadline.enforce(
        () -> {
          try {
            return checked(HinfNorm.of(system, discrete), deadline);
          } catch (Checkpoint.Stopped stopped) {
            Status status = deadline.isCancelled() ? Status.CANCELLED : Status.LIMIT;
            return withoutPeak(status, deadline.reason(), Double.NaN, deadline);
          } catch (ArithmeticException breakdown) {
            return withoutPeak(Status.FAILED, breakdown.getMessage(), Double.NaN, deadline);
          }
        });
  }

  private Answer checked(double norm, Deadline deadline) {
    if (!Double.isFinite(norm)) {
      // No certificate backs this, so the status is not a firm one.
      return system.isStable(discrete)
          ? withoutPeak(Status.FAILED, "the gain overflowed", Double.NaN, deadline)
          : withoutPeak(
              Status.FAILED,
              "the system is unstable, or within round-off of it, so its norm is infinite",
              Double.POSITIVE_INFINITY,
              deadline);
    }
    double frequency = Double.NaN;
    double error = Double.NaN;
    for (double peak : HinfNorm.peakFrequencies(system, discrete)) {
      double gain = gainAt(peak);
      double miss = gain == norm ? 0 : Math.abs(gain - norm) / Math.max(gain, norm);
      if (miss < error || Double.isNaN(error)) {
        frequency = peak;
        error = miss;
      }
    }
    boolean agrees = error <= options.tol();
    return new Answer(
        result(
            agrees ? Status.OPTIMAL : Status.INACCURATE,
            agrees
                ? "the system is stable, and its gain reaches the norm at the peak frequency"
                : "the system is stable, but its gain at the peak misses the norm by more than tol",
            norm,
            error,
            deadline),
        frequency);
  }

  /** By one plain solve, which shares no transformation but powers of 2 with the search. */
  private double gainAt(double frequency) {
    StateSpace even = system.balanced();
    Matrix response = embedded(even.d());
    if (Double.isFinite(frequency)) {
      ComplexMatrix shifted =
          new ComplexMatrix(
              even.a().times(-1).shift(discrete ? Math.cos(frequency) : 0),
              Matrix.identity(even.states()).scale(discrete ? Math.sin(frequency) : frequency));
      Optional<Matrix> states = Unsymmetric.solve(shifted.embedded(2), embedded(even.b()));
      if (states.isEmpty()) {
        return Double.NaN;
      }
      response = response.plus(embedded(even.c()).times(states.get()));
    }
    double size = response.maxAbs();
    return size == 0
        ? 0
        : size * Math.sqrt(Eigen.valuesOf(response.map(entry -> entry / size).gram())[0]);
  }

  private static Matrix embedded(Matrix real) {
    return new ComplexMatrix(real, new Matrix(real.rows(), real.columns())).embedded(2);
  }

  private static Answer withoutPeak(Status status, String message, double norm, Deadline deadline) {
    return new Answer(result(status, message, norm, Double.NaN, deadline), Double.NaN);
  }

  private static Result result(
      Status status, String message, double norm, double error, Deadline deadline) {
    return new Result(
        status,
        message,
        norm,
        Double.NaN,
        error,
        new double[0],
        List.of(),
        List.of(),
        Optional.empty(),
        new double[0],
        0,
        "hamiltonian",
        0,
        deadline.seconds());
  }
}

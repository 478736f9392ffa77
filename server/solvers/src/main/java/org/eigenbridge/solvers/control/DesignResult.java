package org.eigenbridge.solvers.control;

import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.linalg.Vectors;
import org.eigenbridge.solvers.pipeline.Result;
import org.eigenbridge.solvers.pipeline.Session;
import org.eigenbridge.solvers.progress.Method;
import org.eigenbridge.solvers.verify.Status;
import org.eigenbridge.solvers.verify.systems.Plant;
import org.eigenbridge.solvers.verify.systems.StateSpace;

/**
 * The answer to a design. A controller is present only if it stabilises the user's plant. The
 * objective is then the norm of that loop, and x holds [Ak Bk; Ck Dk] column by column.
 */
public record DesignResult(Result result, Optional<StateSpace> controller) {
  /** Some twenty times what round-off does to a controller's entries. */
  private static final double NUDGE = 10 * Vectors.EPSILON;

  private static final double HARMLESS = 1e-7;

  /** What a method says of its controller. The bound and the error are NaN where it has none. */
  record Claim(Status status, String message, double bound, double error, int multiplicity) {
    Claim(Status status, String message) {
      this(status, message, Double.NaN, Double.NaN, 0);
    }
  }

  /**
   * For a controller with this {@link #norm} on the user's own loop. Without one, the status is
   * failed unless a limit or the user ended the design.
   */
  static DesignResult of(
      Optional<StateSpace> controller, double norm, Claim claim, Session session, Method first) {
    Claim checked = claim;
    if (controller.isEmpty()) {
      boolean stopped = claim.status == Status.LIMIT || claim.status == Status.CANCELLED;
      String message =
          stopped ? claim.message + "; no stabilising controller was found" : claim.message;
      checked =
          new Claim(stopped ? claim.status : Status.FAILED, message, claim.bound, Double.NaN, 0);
    }
    return new DesignResult(
        new Result(
            checked.status,
            checked.message,
            controller.isPresent() ? norm : Double.NaN,
            checked.bound,
            checked.error,
            controller.map(found -> found.packed().data()).orElse(new double[0]),
            List.of(),
            List.of(),
            Optional.empty(),
            new double[0],
            checked.multiplicity,
            session.methods().isEmpty() ? first.label() : session.methods(),
            session.iterations(),
            session.seconds()),
        controller);
  }

  /**
   * The norm of the closed loop; infinity if it is ill-posed, unstable or beyond computing. Where
   * the controller's last digits change it, as under high gain and cancellation, it errs on the
   * high side.
   */
  static double norm(Plant plant, StateSpace controller) {
    double plain = computedNorm(plant, controller);
    if (Double.isInfinite(plain)) {
      return plain;
    }
    Random random = new Random(0);
    Matrix nudged = controller.packed().map(entry -> entry * (1 + NUDGE * random.nextGaussian()));
    double doubt =
        Math.abs(computedNorm(plant, StateSpace.unpacked(nudged, controller.states())) - plain);
    return doubt <= HARMLESS * plain ? plain : plain + doubt;
  }

  private static double computedNorm(Plant plant, StateSpace controller) {
    try {
      return plant
          .closedLoop(controller)
          .map(loop -> HinfNorm.of(loop, plant.discrete()))
          .orElse(Double.POSITIVE_INFINITY);
    } catch (ArithmeticException breakdown) {
      return Double.POSITIVE_INFINITY;
    }
  }
}

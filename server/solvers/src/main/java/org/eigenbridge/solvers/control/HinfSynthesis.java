package org.eigenbridge.solvers.control;

import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.eigenbridge.solvers.pipeline.Memory;
import org.eigenbridge.solvers.pipeline.Options;
import org.eigenbridge.solvers.pipeline.Session;
import org.eigenbridge.solvers.problem.InvalidProblemException;
import org.eigenbridge.solvers.progress.Method;
import org.eigenbridge.solvers.progress.Monitor;
import org.eigenbridge.solvers.verify.Status;
import org.eigenbridge.solvers.verify.systems.Plant;

/**
 * Designs a controller of the plant's order: by Riccati equations, and by LMIs for what those
 * leave. Every controller is judged on the user's own closed loop.
 */
public final class HinfSynthesis {
  public static final double DEFAULT_BACKOFF = 0.005;

  /** A norm below this share of the plant's natural gain cannot be told from 0. */
  static final double ZERO = 1e-6;

  /**
   * The LMIs take time of the sixth order. So many states are worth it for a bound, and for a
   * controller.
   */
  private static final int MOST_FOR_BOUND = 20;

  private static final int MOST_FOR_CONTROLLER = 45;

  private final Plant plant;
  private final double backoff;
  private final Session session;
  private Optional<BestController> best = Optional.empty();
  private Optional<RiccatiSearch> riccati = Optional.empty();
  private Optional<LmiSearch> lmis = Optional.empty();
  private double zero;

  private HinfSynthesis(Plant plant, double backoff, Session session) {
    this.plant = plant;
    this.backoff = backoff;
    this.session = session;
  }

  /**
   * Checks that the arguments of {@link #design} fit each other. It is quick.
   *
   * @throws InvalidProblemException if they do not
   */
  public static void check(double backoff, Options options) {
    if (!(backoff > 0 && Double.isFinite(backoff))) {
      throw new InvalidProblemException("backoff must be positive and finite, but is " + backoff);
    }
    if (options.method() != Method.AUTO && options.method() != Method.INTERIOR_POINT) {
      throw new InvalidProblemException(
          "a full-order design takes the method auto or interior-point, not "
              + options.method().label());
    }
    if (options.x0().length > 0) {
      throw new InvalidProblemException("a full-order design takes no x0");
    }
  }

  public static boolean mayUseLmis(Plant plant, Options options) {
    return options.method() == Method.INTERIOR_POINT || plant.states() <= MOST_FOR_CONTROLLER;
  }

  /** Hamiltonians, and three times the Schur complement of LMIs in two symmetric matrices. */
  public static Memory memory(Plant plant, Options options) {
    double unknowns = mayUseLmis(plant, options) ? plant.states() * (plant.states() + 1.0) + 1 : 0;
    double order = 2.0 * plant.states() + plant.disturbances() + plant.errors();
    return new Memory(plant.bytes(), 8 * (3 * unknowns * unknowns + 60 * order * order));
  }

  /**
   * Designs on the calling thread.
   *
   * @param backoff the share by which the norm may exceed the optimum
   * @throws InvalidProblemException as {@link #check} does, or if no controller can stabilise
   */
  public static DesignResult design(Plant plant, double backoff, Options options, Monitor monitor) {
    check(backoff, options);
    boolean lmisOnly = options.method() == Method.INTERIOR_POINT;
    Session session = new Session(options, monitor);
    HinfSynthesis synthesis = new HinfSynthesis(plant, backoff, session);
    session.supervise(() -> synthesis.search(lmisOnly));
    return DesignResult.of(
        synthesis.best.flatMap(BestController::controller),
        synthesis.norm(),
        synthesis.claim(),
        session,
        lmisOnly ? Method.INTERIOR_POINT : Method.RICCATI);
  }

  private void search(boolean lmisOnly) {
    HiddenModes.refuse(plant);
    StandardForm form = new StandardForm(plant);
    ScaledPlant balanced = ScaledPlant.balanced(form.plant());
    zero = ZERO * balanced.units().norm();
    best = Optional.of(new BestController(plant, form, session.deadline()));
    if (!lmisOnly) {
      riccati =
          Optional.of(
              new RiccatiSearch(balanced, backoff, best.get(), session.runOf(Method.RICCATI)));
      try {
        riccati.get().search(zero);
      } catch (ArithmeticException breakdown) {
        // What it has found stands, and the LMIs may do the rest.
      }
    }
    boolean done = norm() <= zero || norm() <= (1 + backoff) * bound();
    if (lmisOnly
        || (!done
            && plant.states()
                <= (Double.isFinite(norm()) ? MOST_FOR_BOUND : MOST_FOR_CONTROLLER))) {
      lmis =
          Optional.of(
              new LmiSearch(balanced, backoff, best.get(), session.runOf(Method.INTERIOR_POINT)));
      lmis.get().findLeastNorm();
      lmis.get().findController();
    }
    // Without a bound, the best controller is taken to be half the back-off above the optimum.
    best.get().preferSmall(bound() > 0 ? (1 + backoff) * bound() : (1 + backoff / 2) * norm());
  }

  private double norm() {
    return best.map(BestController::norm).orElse(Double.POSITIVE_INFINITY);
  }

  /**
   * The higher of the two searches' bounds. A loop that beats one by more than its accuracy refutes
   * it.
   */
  private double bound() {
    return Stream.concat(
            riccati.map(RiccatiSearch::bound).stream(), lmis.map(search -> search.bound).stream())
        .filter(bound -> bound <= norm() * (1 + LmiSearch.LMI_TOL))
        .map(bound -> Math.min(bound, norm()))
        .max(Double::compare)
        .orElse(norm() <= zero ? 0 : Double.NaN);
  }

  private DesignResult.Claim claim() {
    double norm = norm();
    double lower = bound();
    double boundError =
        lmis.filter(search -> search.bound >= lower)
            .map(search -> search.boundError)
            .orElse(RiccatiSearch.FINEST);
    double gap = norm == 0 ? 0 : Math.max((norm - lower) / norm, lower > 0 ? boundError : 0);
    Status status = gap <= session.options().tol() ? Status.OPTIMAL : Status.FEASIBLE;
    String message;
    if (session.isStopped()) {
      status = session.stop().status();
      message = session.stop().reason();
    } else if (Double.isInfinite(norm)) {
      message = "no stabilising controller was found; one may still exist";
    } else {
      message = "the closed loop is stable, and " + distance(norm, lower);
    }
    return new DesignResult.Claim(status, message, lower, gap, 0);
  }

  private String distance(double norm, double lower) {
    if (norm <= zero) {
      return String.format(
          Locale.ROOT, "its norm is %.3g; the optimum cannot be told from 0", norm);
    }
    double estimate =
        lmis.map(search -> search.estimate).filter(value -> value <= norm).orElse(lower);
    double reference = Double.isNaN(lower) ? estimate : lower;
    if (!(reference > 0)) {
      return "no lower bound above 0 was verified for its norm";
    }
    return String.format(
        Locale.ROOT,
        "its norm is %.3g%% above %s%s",
        100 * (norm / reference - 1),
        Double.isNaN(lower)
            ? "an estimate of the optimum that was not verified"
            : "the lower bound",
        norm > (1 + backoff) * estimate
            ? "; backoff = " + backoff + " was too little to recover a controller"
            : "");
  }
}

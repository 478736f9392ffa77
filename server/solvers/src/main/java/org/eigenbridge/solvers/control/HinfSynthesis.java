package org.eigenbridge.solvers.control;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import org.eigenbridge.solvers.pipeline.Memory;
import org.eigenbridge.solvers.pipeline.Options;
import org.eigenbridge.solvers.pipeline.Session;
import org.eigenbridge.solvers.problem.InvalidProblemException;
import org.eigenbridge.solvers.progress.Method;
import org.eigenbridge.solvers.progress.Monitor;
import org.eigenbridge.solvers.verify.Status;
import org.eigenbridge.solvers.verify.systems.DesignJudge;
import org.eigenbridge.solvers.verify.systems.Finding;
import org.eigenbridge.solvers.verify.systems.NormJudge;
import org.eigenbridge.solvers.verify.systems.Plant;
import org.eigenbridge.solvers.verify.systems.StateSpace;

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
  private final DesignJudge judge;
  private Optional<BestController> best = Optional.empty();
  private Optional<LmiSearch> lmis = Optional.empty();
  private Optional<StateSpace> controller = Optional.empty();
  private Finding finding = Finding.NOTHING;
  private double zero;

  private HinfSynthesis(Plant plant, double backoff, Session session) {
    this.plant = plant;
    this.backoff = backoff;
    this.session = session;
    judge = new DesignJudge(plant, session.options().tol());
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
    return synthesis.result(lmisOnly ? Method.INTERIOR_POINT : Method.RICCATI);
  }

  private void search(boolean lmisOnly) {
    HiddenModes.refuse(plant);
    StandardForm form = new StandardForm(plant);
    ScaledPlant balanced = ScaledPlant.balanced(form.plant());
    zero = ZERO * balanced.units().norm();
    best = Optional.of(new BestController(plant, form, session.deadline()));
    RiccatiSearch riccati =
        new RiccatiSearch(
            plant, balanced, backoff, best.get(), judge, session.runOf(Method.RICCATI));
    if (!lmisOnly) {
      attempt(() -> riccati.search(zero));
    }
    if (lmisOnly
        || (norm() > zero
            && !meetsBackoff()
            && plant.states()
                <= (Double.isFinite(norm()) ? MOST_FOR_BOUND : MOST_FOR_CONTROLLER))) {
      lmis =
          Optional.of(
              new LmiSearch(
                  balanced, backoff, best.get(), judge, session.runOf(Method.INTERIOR_POINT)));
      lmis.get().findLeastNorm();
      double estimate = lmis.get().estimate;
      if (lmisOnly && estimate > 0 && Double.isNaN(judge.bound())) {
        attempt(() -> riccati.seekBoundBelow(estimate, zero));
      }
      lmis.get().findController();
    }
    for (BestController.Offer offer : ranked()) {
      if (controller.isEmpty()) {
        submit(offer);
      }
    }
  }

  private static void attempt(Runnable search) {
    try {
      search.run();
    } catch (ArithmeticException breakdown) {
      // What it has found stands, and another search may do the rest.
    }
  }

  private double norm() {
    return best.map(BestController::norm).orElse(Double.POSITIVE_INFINITY);
  }

  private boolean meetsBackoff() {
    return norm() <= (1 + backoff) * judge.bound();
  }

  /**
   * Without a near bound, the best controller is taken to be half the back-off above the optimum.
   */
  private List<BestController.Offer> ranked() {
    double target = meetsBackoff() ? (1 + backoff) * judge.bound() : (1 + backoff / 2) * norm();
    return best.map(found -> found.ranked(target)).orElse(List.of());
  }

  /** A level for the loop is dear to prove, and only an optimum needs one. */
  private void submit(BestController.Offer offer) {
    NormEvidence loop = offer.loop();
    loop.sharpen();
    Function<NormJudge.Witness, Finding> check =
        witness -> judge.check(offer.controller(), witness);
    double room = judge.bound() / (1 - session.options().tol()) / loop.gain() - 1;
    (room > 0 ? loop.ceiling(Math.min(room, 1), check) : Optional.<NormEvidence.Proof>empty())
        .or(() -> loop.stability(check))
        .ifPresent(
            proof -> {
              controller = Optional.of(offer.controller());
              finding = proof.finding();
            });
  }

  private DesignResult result(Method first) {
    if (controller.isPresent()) {
      return DesignResult.of(
          controller,
          session.isStopped()
              ? Report.stopped(session.stop(), finding, describe())
              : new Report(finding, describe()),
          session,
          first);
    }
    Optional<BestController.Offer> offer =
        ranked().stream().filter(any -> session.isStopped()).findFirst();
    double norm = offer.map(BestController.Offer::norm).orElse(Double.NaN);
    double bound = judge.bound() > norm ? Double.NaN : judge.bound();
    Finding numbers = new Finding(Status.FAILED, norm, bound, 1 - bound / norm);
    String remark =
        offer.isPresent()
            ? "the controller is the best so far, and its loop was checked in double only"
            : "no stabilising controller was found";
    return DesignResult.of(
        offer.map(BestController.Offer::controller),
        session.isStopped()
            ? Report.stopped(session.stop(), numbers, remark)
            : new Report(numbers, remark + "; one may still exist"),
        session,
        first);
  }

  private String describe() {
    double norm = finding.objective();
    String stable = "the closed loop is stable, ";
    if (!finding.status().isFirm()) {
      return stable + "but the highest gain found is below a bound on its norm";
    } else if (norm <= zero && !(finding.bound() > 0)) {
      return stable
          + String.format(
              Locale.ROOT, "and its norm is %.3g; the optimum cannot be told from 0", norm);
    }
    String bound =
        finding.bound() > 0
            ? "and its norm is " + excess(norm, finding.bound()) + " above the lower bound"
            : "and no lower bound above 0 was verified for its norm";
    double estimate = lmis.map(search -> search.estimate).orElse(Double.NaN);
    return stable
        + bound
        + (estimate > 0 && !(norm <= (1 + backoff) * finding.bound()) && estimate <= norm
            ? "; it is "
                + excess(norm, estimate)
                + " above an estimate of the optimum that was not verified"
            : "");
  }

  private static String excess(double value, double reference) {
    return String.format(Locale.ROOT, "%.3g%%", 100 * (value / reference - 1));
  }
}

package org.eigenbridge.solvers.pipeline;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import org.eigenbridge.solvers.bundle.SpectralBundle;
import org.eigenbridge.solvers.newton.Newton;
import org.eigenbridge.solvers.presolve.EigenvalueForm;
import org.eigenbridge.solvers.presolve.MarginForm;
import org.eigenbridge.solvers.problem.Candidate;
import org.eigenbridge.solvers.problem.Objective;
import org.eigenbridge.solvers.problem.Problem;
import org.eigenbridge.solvers.progress.Method;
import org.eigenbridge.solvers.smoothing.SmoothingNewton;
import org.eigenbridge.solvers.spectral.Spectrum;
import org.eigenbridge.solvers.verify.Verdict;

/**
 * Runs a named method, or for {@code auto} chooses and chains methods by structure, size and tol.
 */
final class Plan {
  /** The smoothing's Hessian is built from every coefficient matrix in the eigenvector basis. */
  private static final double MOST_SMOOTHING_ENTRIES = 1e7;

  private static final int MOST_SMOOTHING_VARIABLES = 1500;

  /** The relative smoothing at which the multiplicity is plain enough for Newton's method. */
  private static final double HAND_OVER = 1e-4;

  /**
   * From this many flops per interior-point step, a first-order method is quicker at a loose tol.
   */
  private static final double HEAVY_STEP = 5e10;

  private static final double LOOSE_TOL = 1e-4;

  private static final int MOST_THIN_STEPS = 60;

  private final Session session;
  private final Problem problem;
  private final Options options;

  Plan(Session session) {
    this.session = session;
    this.problem = session.problem();
    this.options = session.options();
  }

  void run() {
    if (!problem.isConvex()) {
      Method method = options.method() == Method.NEWTON ? Method.NEWTON : Method.NONCONVEX_BUNDLE;
      session.run(
          method, run -> new NonconvexRoute(method != Method.NEWTON).solve(problem, options, run));
      return;
    } else if (options.method() == Method.AUTO) {
      choose();
    }
    if (Routes.of(options.method()).isPresent()) {
      run(options.method());
    } else {
      new InteriorChain(session).run();
    }
  }

  private void run(Method method) {
    session.run(method, run -> Routes.of(method).orElseThrow().solve(problem, options, run));
  }

  /**
   * Tries what suits the problem better than the interior-point method, which follows if need be.
   */
  private void choose() {
    Footprint size = Footprint.of(problem);
    double count = size.variables();
    boolean spectral = problem.objective() instanceof Objective.Spectral;
    boolean tooLarge = size.exceeds(options);
    boolean heavy = size.stepWork() >= HEAVY_STEP;
    // With few variables the optimum has few eigenvectors, and a small model soon holds them all.
    boolean thin = size.squares() >= 300 * 300 && 16 * count * count <= size.squares();
    if (spectral
        && !thin
        && count <= MOST_SMOOTHING_VARIABLES
        && size.squares() * count <= MOST_SMOOTHING_ENTRIES) {
      EigenvalueForm.of(problem).ifPresent(this::smoothThenNewton);
    } else if (MarginForm.fits(problem)
        && (tooLarge || count * count * count / 3 >= 10 * HEAVY_STEP)) {
      run(Method.SMOOTHING_LBFGS);
    } else if (thin
        || ((tooLarge || (heavy && options.tol() >= LOOSE_TOL))
            && InteriorChain.kypDual(problem, options).isEmpty())) {
      EigenvalueForm.of(problem).ifPresent(form -> bundleThenNewton(form, thin));
    }
  }

  private void bundleThenNewton(EigenvalueForm form, boolean thin) {
    session.run(
        Method.SPECTRAL_BUNDLE,
        run ->
            new SpectralBundle(
                    form.problem(),
                    form.start(options.x0()),
                    OptionalInt.empty(),
                    form.wrap(thin ? run.limitedTo(MOST_THIN_STEPS) : run))
                .solve());
    if (thin
        && session.best().map(Verdict::candidate).orElse(null) instanceof Candidate.Point point) {
      session.run(
          Method.NEWTON,
          run ->
              new Newton(
                      new Spectrum(form.problem(), form.reduce(point.x())),
                      form.wrap(run.limitedTo(10)))
                  .solve());
    }
  }

  private void smoothThenNewton(EigenvalueForm form) {
    List<SmoothingNewton.End> ends = new ArrayList<>();
    session.run(
        Method.SMOOTHING_NEWTON,
        run ->
            ends.add(
                new SmoothingNewton(form.problem(), form.start(options.x0()), form.wrap(run))
                    .solve(HAND_OVER)));
    ends.forEach(
        end ->
            session.run(
                Method.NEWTON,
                run -> new Newton(end.spectrum(), end.dual(), form.wrap(run)).solve()));
  }
}

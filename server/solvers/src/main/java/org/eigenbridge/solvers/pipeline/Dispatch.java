package org.eigenbridge.solvers.pipeline;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.BiConsumer;
import java.util.function.UnaryOperator;
import org.eigenbridge.solvers.bundle.SpectralBundle;
import org.eigenbridge.solvers.certify.Finding;
import org.eigenbridge.solvers.newton.Newton;
import org.eigenbridge.solvers.newton.Polish;
import org.eigenbridge.solvers.problem.Candidate;
import org.eigenbridge.solvers.problem.Objective;
import org.eigenbridge.solvers.problem.Problem;
import org.eigenbridge.solvers.problem.SimpleSet;
import org.eigenbridge.solvers.progress.Method;
import org.eigenbridge.solvers.progress.Run;
import org.eigenbridge.solvers.smoothing.SmoothingNewton;
import org.eigenbridge.solvers.spectral.Spectrum;
import org.eigenbridge.solvers.spectral.SumCluster;
import org.eigenbridge.solvers.transform.EigenvalueForm;

/** Runs a named method, or for {@code auto} an opening and then the interior-point method. */
final class Dispatch {
  /** The relative smoothing at which the multiplicity is plain enough for Newton's method. */
  private static final double HAND_OVER = 1e-4;

  private static final List<Double> SUM_HAND_OVERS = List.of(HAND_OVER, 1e-6, 1e-8, 0.0);
  private static final int MOST_FINISHING_STEPS = 6;
  private static final int MOST_THIN_STEPS = 60;

  private final Inquiry inquiry;
  private final Problem problem;
  private final Options options;

  Dispatch(Inquiry inquiry) {
    this.inquiry = inquiry;
    this.problem = inquiry.problem();
    this.options = inquiry.options();
  }

  void run() {
    if (!problem.isConvex()) {
      Method method = options.method() == Method.NEWTON ? Method.NEWTON : Method.NONCONVEX_BUNDLE;
      inquiry.run(method, run -> NonconvexRoute.of(options).solve(problem, options, run));
      return;
    } else if (Routes.of(options.method(), options).isPresent()) {
      run(options.method());
      return;
    }
    Optional<Plan> plan =
        inquiry.phases().timed(Phases.Phase.PLANNING, () -> Plan.ifConic(problem, options));
    Opening opening = Opening.of(problem, options, plan);
    if (opening != Opening.NONE) {
      inquiry.note("auto: " + opening.reason());
    }
    switch (opening) {
      case NONE -> {}
      case SMOOTHING_THEN_NEWTON ->
          EigenvalueForm.allowingSums(problem).ifPresent(this::smoothThenNewton);
      case SMOOTHING_LBFGS -> run(Method.SMOOTHING_LBFGS);
      case BUNDLE ->
          EigenvalueForm.of(problem)
              .ifPresentOrElse(form -> bundle(form, run -> run), () -> lagrangian(plan));
      case LAGRANGIAN -> lagrangian(plan);
      case BUNDLE_THEN_NEWTON -> EigenvalueForm.of(problem).ifPresent(this::bundleThenNewton);
    }
    interiorPoint(plan);
  }

  /** With the plan for the user's problem, if that has been made. */
  void interiorPoint(Optional<Plan> known) {
    if (inquiry.isOver() || inquiry.isFirm()) {
      return;
    } else if (problem.objective() instanceof Objective.GeneralizedEigenvalue pair) {
      inquiry.run(
          Method.INTERIOR_POINT,
          run -> new Dinkelbach(problem, pair, inquiry.scaling(), run).solve(options.x0()));
      return;
    }
    // Running out of memory would lose the best point so far.
    double bytes = known.map(Plan::bytes).orElseGet(() -> Footprint.of(problem).interiorBytes());
    if (inquiry.best().isEmpty() || (bytes <= options.memoryLimit() && Double.isFinite(bytes))) {
      ConicProgram program = ConicProgram.of(inquiry);
      new Remedies(inquiry, program, known.orElseGet(() -> Plan.of(program.problem(), options)))
          .run();
    }
  }

  private void lagrangian(Optional<Plan> plan) {
    double stepWork = Opening.stepWork(problem, options, plan);
    if (Opening.suitsLagrangian(problem, options, stepWork)) {
      inquiry.run(
          Method.AUGMENTED_LAGRANGIAN,
          run -> LagrangianRoute.race(ConicProgram.of(inquiry), stepWork, run));
    }
  }

  private void run(Method method) {
    inquiry.run(
        method, run -> Routes.of(method, options).orElseThrow().solve(problem, options, run));
  }

  private void bundle(EigenvalueForm form, UnaryOperator<Run> limit) {
    inquiry.run(
        Method.SPECTRAL_BUNDLE,
        run ->
            new SpectralBundle(
                    form.problem(),
                    SimpleSet.wholeSpace(form.problem().dimension()),
                    form.start(options.x0()),
                    OptionalInt.empty(),
                    form.wrap(limit.apply(run)))
                .solve());
  }

  private void bundleThenNewton(EigenvalueForm form) {
    bundle(form, run -> run.limitedTo(MOST_THIN_STEPS));
    if (inquiry.best().map(Finding::candidate).orElse(null) instanceof Candidate.Point point) {
      inquiry.run(
          Method.NEWTON,
          run ->
              new Newton(
                      new Spectrum(form.problem(), form.reduce(point.x())),
                      /* unprojected= */ false,
                      form.wrap(run.limitedTo(10)))
                  .solve());
    }
  }

  private void smoothThenNewton(EigenvalueForm form) {
    SmoothingNewton smoothing = new SmoothingNewton(form.problem(), form.start(options.x0()));
    if (form.problem().summed() == 1) {
      smoothThen(
          smoothing,
          form,
          HAND_OVER,
          (end, run) -> new Newton(end.spectrum(), end.dual(), run).solve());
      return;
    }
    // A sum has no damped steps, so the smoothing goes on wherever the multiplicity was misread.
    for (double until : SUM_HAND_OVERS) {
      smoothThen(
          smoothing,
          form,
          until,
          (end, run) ->
              SumCluster.matching(end.dual(), form.problem().summed())
                  .ifPresent(
                      manifolds ->
                          new Polish(end.spectrum(), run)
                              .solve(end.dual().duals(), manifolds, MOST_FINISHING_STEPS)));
    }
  }

  private void smoothThen(
      SmoothingNewton smoothing,
      EigenvalueForm form,
      double until,
      BiConsumer<SmoothingNewton.End, Run> finish) {
    List<SmoothingNewton.End> ends = new ArrayList<>();
    inquiry.run(Method.SMOOTHING_NEWTON, run -> ends.add(smoothing.solve(until, form.wrap(run))));
    ends.forEach(end -> inquiry.run(Method.NEWTON, run -> finish.accept(end, form.wrap(run))));
  }
}

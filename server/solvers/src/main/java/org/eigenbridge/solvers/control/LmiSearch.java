package org.eigenbridge.solvers.control;

import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Predicate;
import org.eigenbridge.solvers.certify.CertificateSearch;
import org.eigenbridge.solvers.pipeline.Options;
import org.eigenbridge.solvers.pipeline.Result;
import org.eigenbridge.solvers.pipeline.Solver;
import org.eigenbridge.solvers.problem.Problem;
import org.eigenbridge.solvers.problem.Scaling;
import org.eigenbridge.solvers.progress.Iterate;
import org.eigenbridge.solvers.progress.Method;
import org.eigenbridge.solvers.progress.Monitor;
import org.eigenbridge.solvers.progress.Run;
import org.eigenbridge.solvers.progress.Step;
import org.eigenbridge.solvers.verify.Verifier;
import org.eigenbridge.solvers.verify.systems.DesignJudge;

/**
 * Synthesis by LMIs: one problem finds the least norm, and a second the smallest controller a
 * little above it.
 */
final class LmiSearch {
  private static final double LMI_TOL = 1e-6;

  private static final int RESCALINGS = 3;
  private static final int RETREATS = 14;
  private static final double RETREAT = 4;
  private static final double FAR_RETREAT = 30;
  private static final int BISECTIONS = 10;

  /** How the back-off is spent: on the level, and on keeping I - R S regular. */
  private static final double LEVEL_SHARE = 0.8;

  private static final double SEPARATION_SHARE = 0.2;

  private final ScaledPlant balanced;
  private final double backoff;
  private final BestController best;
  private final DesignJudge judge;
  private final Run run;

  /** The plant in the states that suit the latest solution. */
  private Optional<ScaledPlant> adapted = Optional.empty();

  /** The least norm as far as it was found, which is no bound. */
  double estimate = Double.NaN;

  /** Whether the estimate comes from a solve that ended firmly. */
  private boolean solved;

  LmiSearch(ScaledPlant balanced, double backoff, BestController best, DesignJudge judge, Run run) {
    this.judge = judge;
    this.balanced = balanced;
    this.backoff = backoff;
    this.best = best;
    this.run = run;
  }

  private double zero() {
    return HinfSynthesis.ZERO * balanced.units().norm();
  }

  /** Solves again, in the units and states of the last answer, until that is verified. */
  void findLeastNorm() {
    double tol = Math.min(LMI_TOL, Math.max(run.tol(), 1e-3 * backoff));
    double leastError = Double.POSITIVE_INFINITY;
    for (int pass = 0; pass < RESCALINGS && !run.isInterrupted(); pass++) {
      SynthesisLmis lmis = new SynthesisLmis(adapted.orElse(balanced));
      double unit = adapted.orElse(balanced).units().norm();
      Problem problem = lmis.leastNorm();
      Result result =
          solve(
              problem,
              tol,
              iterate -> {
                report(iterate, new double[0], unit * iterate.objective());
                return unit * iterate.objective() < zero()
                    && iterate.residual() < HinfSynthesis.ZERO;
              });
      double value = unit * result.objective();
      if (!Double.isFinite(value)) {
        return;
      }
      if (value < zero()) {
        estimate = 0;
        adapted = Optional.empty();
        return;
      }
      if (result.error() < leastError) {
        leastError = result.error();
        estimate = value;
      }
      adapted = Optional.of(lmis.balancedAt(result.x()).withUnitNorm(value));
      // A dual residual within tol is not enough where R and S are on their way to infinity.
      OptionalDouble exact =
          new CertificateSearch(new Verifier(problem, tol), Scaling.of(problem))
              .exactBound(result.duals(), result.error());
      exact.ifPresent(bound -> judge.admitVerifiedDual(unit * bound));
      // Without a bound, a firm answer is worth one more pass in the units that it gives.
      boolean done = result.status().isFirm() && (solved || exact.isPresent());
      solved |= result.status().isFirm();
      if (done) {
        return;
      }
    }
  }

  /** Retreats from the optimum until a level is met, then bisects towards the last that was not. */
  void findController() {
    double least = Double.isNaN(estimate) ? 0 : estimate;
    double slack = least > 0 ? backoff * least : zero();
    if (best.controller().isPresent()) {
      // With one at hand, only the optimum itself is worth a try.
      meets(least, slack);
      return;
    }
    double missed = Double.NaN;
    for (int k = 0; k < RETREATS && !meets(least, slack) && !run.isInterrupted(); k++) {
      missed = slack;
      slack = Math.max(slack * (solved ? RETREAT : FAR_RETREAT), LMI_TOL * least);
    }
    for (int k = 0; k < BISECTIONS && best.norm() > (1 + backoff) * (least + missed); k++) {
      if (best.controller().isEmpty() || run.isInterrupted()) {
        return;
      }
      double middle = Math.sqrt(missed * (best.norm() - least));
      if (!meets(least, middle)) {
        missed = middle;
      }
    }
  }

  /** Whether some choice of states gives a controller with a norm of at most least + slack. */
  private boolean meets(double least, double slack) {
    double target = least + slack;
    double level = least + LEVEL_SHARE * slack;
    double separation = 1 + SEPARATION_SHARE * slack / target;
    ScaledPlant refined = attempt(balanced, level, separation, target);
    attempt(refined, level, separation, target);
    adapted.ifPresent(start -> attempt(start, level, separation, target));
    return best.norm() <= target;
  }

  /**
   * Follows the path towards the smallest controller, unless the target has been met. It stops
   * within a factor of 2 of the least size, since at the end a pole may touch the axis.
   *
   * @return the plant in the states that suit the last point
   */
  private ScaledPlant attempt(ScaledPlant start, double level, double separation, double target) {
    if (best.norm() <= target || run.isInterrupted()) {
      return start;
    }
    SynthesisLmis lmis = new SynthesisLmis(start.withUnitNorm(level));
    Result result =
        solve(
            lmis.smallestController(separation),
            LMI_TOL,
            iterate -> {
              consider(lmis, iterate.x(), target);
              report(iterate, best.entries(), best.controller().isPresent() ? best.norm() : level);
              return best.norm() <= target && iterate.bound() > iterate.objective() / 2;
            });
    if (best.norm() > target) {
      consider(lmis, result.x(), target);
    }
    ScaledPlant refined = lmis.balancedAt(result.x());
    if (best.norm() <= target) {
      adapted = Optional.of(refined);
    }
    return refined;
  }

  /** Among controllers that meet the target, the later is the smaller. */
  private void consider(SynthesisLmis lmis, double[] x, double target) {
    if (x.length > 0 && Arrays.stream(x).allMatch(Double::isFinite)) {
      lmis.controllerAt(x).ifPresent(found -> best.offer(found, target));
    }
  }

  private void report(Iterate iterate, double[] x, double objective) {
    run.proceed(
        new Step(iterate.step(), x, objective, judge.bound(), iterate.residual()),
        Integer.MAX_VALUE);
  }

  private Result solve(Problem problem, double tol, Predicate<Iterate> isEnough) {
    return Solver.solve(
        problem,
        Options.defaults().withMethod(Method.INTERIOR_POINT).withTol(tol).withKeepIterateX(true),
        new Monitor() {
          private boolean enough;

          @Override
          public void onIterate(Iterate iterate) {
            enough = isCancelled() || isEnough.test(iterate);
          }

          @Override
          public boolean isCancelled() {
            return enough || run.isInterrupted();
          }
        });
  }
}

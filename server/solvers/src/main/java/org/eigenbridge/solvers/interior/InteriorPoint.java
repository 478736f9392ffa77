package org.eigenbridge.solvers.interior;

import org.eigenbridge.solvers.cones.Cone;
import org.eigenbridge.solvers.kkt.Couplings;
import org.eigenbridge.solvers.kkt.NewtonLayout;
import org.eigenbridge.solvers.linalg.Vectors;
import org.eigenbridge.solvers.problem.Constraint;
import org.eigenbridge.solvers.problem.Objective;
import org.eigenbridge.solvers.problem.Problem;
import org.eigenbridge.solvers.problem.Scaling;
import org.eigenbridge.solvers.progress.Run;
import org.eigenbridge.solvers.progress.Step;

/**
 * Mehrotra's primal-dual predictor-corrector from an infeasible start, for a linear objective or
 * none. Without an objective the iterates tend to the relative interior of the feasible set and of
 * the set of certificates, so strict inequalities need no margin variable.
 */
public final class InteriorPoint {
  private static final int STEP_LIMIT = 200;

  /** A direction may miss dual feasibility by this share of the residual or the gap. */
  private static final double HARMLESS_SHARE = 0.01;

  private static final double LEAST_MISS = 1e-14;

  /** How far the dual residual may get ahead of the gap on a tethered path. */
  private static final double SLACK_TETHER = 0.01;

  /** How far the gap may fall there in one basis. */
  private static final double TETHERED_FALL = 1e-4;

  private static final double SHORT_STEP = 0.1;
  private static final double FAR_ERROR = 1e-2;

  /** Beyond this length a damped step is all but a full one. */
  private static final double FULL_STEP = 1.05;

  private static final int MOST_CORRECTIONS = 3;

  /** A step costs three directions at least. Each further corrector needs so many more to pay. */
  private static final double DIRECTIONS_PER_CORRECTION = 2.5;

  private final int corrections;
  private final Problem problem;
  private final Scaling scaling;
  private final Start start;
  private final Run run;
  private final PrimalDual iterate;
  private final Submissions submissions;
  private final Measures first;
  private final boolean feasibility;
  private Measures last;
  private int steps;

  public InteriorPoint(
      Problem problem, Scaling scaling, NewtonLayout layout, Start start, Run run) {
    this.problem = problem;
    this.scaling = scaling;
    this.start = start;
    this.run = run;
    feasibility = problem.objective() instanceof Objective.Feasibility;
    iterate = new PrimalDual(problem, scaling, layout, start);
    corrections = start.goesOn() ? 0 : corrections(problem, layout);
    submissions = new Submissions(iterate, feasibility, start, run);
    first = iterate.measure();
    last = first;
  }

  private static int corrections(Problem problem, NewtonLayout layout) {
    double step = layout.work();
    double direction = Couplings.SCALAR_PENALTY * layout.bytes() / 6;
    for (Constraint constraint : problem.constraints()) {
      step += Cone.of(constraint).stepWork(constraint.function());
      direction += Cone.of(constraint).stepWork(constraint.function().size(), 0) / 3;
    }
    return (int) Math.min(MOST_CORRECTIONS, step / (DIRECTIONS_PER_CORRECTION * direction) - 1);
  }

  public Outcome solve() {
    Outcome.Ending ending;
    try {
      ending = follow();
    } catch (ArithmeticException breakdown) {
      ending = Outcome.Ending.ILL_CONDITIONED;
    } finally {
      submissions.finish();
    }
    return new Outcome(
        ending,
        submissions.best(),
        iterate.position(),
        submissions.bestError(),
        feasibility || last.lacksPoint(),
        iterate.newtonSeconds());
  }

  private Outcome.Ending follow() {
    Stall stall = new Stall(start.goesOn());
    for (Measures now = first; Double.isFinite(now.error()); now = iterate.measure()) {
      last = now;
      boolean proceed = run.proceed(report(now), STEP_LIMIT);
      if (submissions.settle(now)) {
        return Outcome.Ending.SETTLED;
      } else if (!proceed) {
        return Outcome.Ending.STOPPED;
      } else if (submissions.areDiverging()) {
        return Outcome.Ending.DIVERGING;
      } else if (isDueForNewBasis(now)) {
        return Outcome.Ending.ILL_CONDITIONED;
      } else if (stall.after(now)
          || (!feasibility && now.error() < Vectors.EPSILON && !now.isOpen())) {
        return Outcome.Ending.STALLED;
      }
      iterate.factor();
      if (!step(now)) {
        return Outcome.Ending.ILL_CONDITIONED;
      }
    }
    return Outcome.Ending.STALLED;
  }

  /** A tethered path is delicate, and is lost before any direction shows a fault. */
  private boolean isDueForNewBasis(Measures now) {
    return start.has(Start.Habit.TETHERED)
        && now.complementarity() < TETHERED_FALL * first.complementarity();
  }

  /** False if no direction is accurate enough, and a new basis or another search will do better. */
  private boolean step(Measures now) {
    PrimalDual.Direction predictor = iterate.direction(0, 0, null);
    PrimalDual.Lengths trial = iterate.toBoundary(predictor).damped(1);
    double centring = centring(now, predictor, trial);
    double target = now.complementarity() > 0 ? centring * iterate.mean(now.complementarity()) : 0;
    // A later step can still repair a miss that is small beside the gap.
    double wanted = start.goesOn() ? now.gap() : Math.min(now.relativeGap(), 100 * run.tol());
    double harmless = HARMLESS_SHARE * Math.max(now.dualResidual(), feasibility ? 0 : wanted);
    // A new basis hides how large a miss is in the user's, so there none is allowed.
    double allowed =
        start.goesOn()
            ? 0
            : Math.min(harmless, HARMLESS_SHARE * Math.max(now.dualResidual(), run.tol()));
    PrimalDual.Direction rough = iterate.direction(target, kept(now, centring), predictor);
    PrimalDual.Direction corrector = iterate.refined(rough, allowed);
    double excess = iterate.miss(corrector) / Math.max(harmless, LEAST_MISS);
    if (excess > 1
        && start.has(Start.Habit.IMPATIENT)
        && now.infeasibility() < Submissions.FIRST_INFEASIBILITY
        && iterate.isSharpened()) {
      return false;
    } else if (excess > 1 && iterate.sharpen(excess)) {
      return step(now);
    } else if (excess > 1 && start.has(Start.Habit.YIELDS) && steps > 0) {
      return false;
    }
    PrimalDual.Lengths lengths = iterate.toBoundary(corrector);
    // Refinement can hide that a factor is poor, but then its direction soon meets the boundary.
    // Near the end, steps are short for other reasons, such as an optimum that is not attained.
    if (now.error() > FAR_ERROR
        && lengths.shorter() < SHORT_STEP
        && iterate.miss(rough) > Math.max(allowed, LEAST_MISS)
        && iterate.sharpen(1)) {
      return step(now);
    }
    // Each further corrector takes its second-order term from the last.
    for (int k = 0; k < corrections && lengths.shorter() < FULL_STEP && excess <= 1; k++) {
      PrimalDual.Direction again =
          iterate.refined(iterate.direction(target, kept(now, centring), corrector), allowed);
      PrimalDual.Lengths longer = iterate.toBoundary(again);
      if (!(longer.reach() > lengths.reach())
          || iterate.miss(again) > Math.max(harmless, LEAST_MISS)) {
        break;
      }
      corrector = again;
      lengths = longer;
    }
    iterate.move(corrector, lengths.damped(0.9 + 0.09 * trial.shorter()));
    steps++;
    return true;
  }

  private double centring(Measures now, PrimalDual.Direction predictor, PrimalDual.Lengths trial) {
    double left =
        Math.max(0, 1 + iterate.complementarityChange(predictor, trial) / now.complementarity());
    // After a short predictor, centre more (the exponent of Toh, Todd and Tutuncu).
    double centring =
        Math.min(1, Math.pow(left, Math.max(1, 3 * trial.shorter() * trial.shorter())));
    // Back in the user's basis, only points with a gap just under tol may have margin enough to
    // pass.
    boolean delicate =
        (start.goesOn() || start.has(Start.Habit.TETHERED))
            && now.error() < 10 * run.tol()
            && now.error() > run.tol() / 30;
    return delicate ? Math.max(centring, 0.5) : centring;
  }

  /**
   * Where the dual has no interior, x grows as the gap over the dual residual. New bases can follow
   * it until its rounding to double is worthless, so there the residual keeps in step.
   */
  private double kept(Measures now, double centring) {
    double share =
        (start.goesOn() ? 1 : SLACK_TETHER)
            * first.dualResidual()
            / first.complementarity()
            * centring
            * now.complementarity()
            / now.dualResidual();
    return start.has(Start.Habit.TETHERED) && share > 0 ? Math.min(centring, share) : 0;
  }

  private Step report(Measures now) {
    String kind =
        steps > 0 ? "predictor-corrector" : start.goesOn() ? "change of basis" : Step.START;
    if (feasibility) {
      return new Step(kind, iterate.x(), 0, Double.NaN, now.primalResidual());
    }
    double unit = 1 / scaling.objective();
    double offset = problem.costConstant();
    return new Step(
        kind,
        iterate.x(),
        unit * now.objective() + offset,
        unit * now.bound() + offset,
        now.error());
  }
}

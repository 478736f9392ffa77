package org.eigenbridge.solvers.certify;

import java.util.List;
import java.util.Optional;
import org.eigenbridge.solvers.problem.Candidate;
import org.eigenbridge.solvers.problem.Objective;
import org.eigenbridge.solvers.problem.Problem;
import org.eigenbridge.solvers.problem.Scaling;
import org.eigenbridge.solvers.verify.Gap;
import org.eigenbridge.solvers.verify.Residuals;
import org.eigenbridge.solvers.verify.Status;
import org.eigenbridge.solvers.verify.Verdict;
import org.eigenbridge.solvers.verify.Verifier;

/**
 * Makes the most of a method's candidate, and has the verifier judge it. Nothing here is trusted:
 * it can offer the verifier other candidates and hold back a claim, but never make one.
 */
public final class Certifier {
  /** Beyond this gap the duals of a generalized eigenvalue say nothing, and its value ranks. */
  private static final double FAR = 1e-3;

  /** A few digits less are better than a point that breaks a strict inequality. */
  private static final double NOT_STRICT = 1e-4;

  /** A dual residual of this share of tol would need an optimum so many times further out. */
  private static final double UNSUSPICIOUS = 1e-5;

  /** Under a millisecond, as operations of a large matrix product. */
  private static final double CHEAP_WORK = 3e6;

  private final Problem problem;
  private final Scaling scaling;
  private final double tol;
  private final Verifier verifier;
  private final Tidying tidying;
  private final LeastChange leastChange;

  public Certifier(Problem problem, Scaling scaling, double tol) {
    this.problem = problem;
    this.scaling = scaling;
    this.tol = tol;
    verifier = new Verifier(problem, tol);
    tidying = new Tidying(problem, scaling);
    leastChange = new LeastChange(problem, scaling);
  }

  /** A sound ray without a feasible point is settled but {@code INACCURATE}. */
  public Finding check(Candidate candidate) {
    try {
      if (candidate instanceof Candidate.Infeasibility proof) {
        return new CertificateSearch(verifier, scaling).ofInfeasibility(proof.duals());
      } else if (candidate instanceof Candidate.Ray ray) {
        return new RaySearch(verifier, scaling).from(ray);
      }
      return confirmed(check((Candidate.Point) candidate));
    } catch (ArithmeticException overflow) {
      return Finding.useless(candidate);
    }
  }

  private Finding check(Candidate.Point point) {
    Finding best = judged(point);
    if (!problem.isConvex() || best.status() != Status.INACCURATE) {
      return best;
    }
    if (residuals(best).primal() > tol) {
      best = better(best, tidying.ofX(pointOf(best), tol).map(this::judged));
    }
    if (lacksOnlyDuals(best)) {
      best = better(best, corrected(best, tol * residuals(best).gap().scale()));
    }
    if (lacksOnlyDuals(best) && residuals(best).gap().error() <= Math.sqrt(tol)) {
      Candidate.Point mended =
          problem.objective() instanceof Objective.GeneralizedEigenvalue
              ? DualRepair.ofLevel(problem, scaling, pointOf(best))
              : tidying.ofDuals(pointOf(best), tol);
      best = better(best, Optional.of(judged(mended)));
    }
    return problem.objective() instanceof Objective.GeneralizedEigenvalue
            && residuals(best).gap().error() > FAR
        ? judged(new Candidate.Point(point.x(), List.of()))
        : best;
  }

  /**
   * A small residual bounds nothing if no feasible duals are near: the optimum may then lie far
   * out. Where the test of theta is cheap and fails, further steps are wanted, to see whether it
   * does.
   */
  private Finding confirmed(Finding finding) {
    if (finding.status() != Status.OPTIMAL
        || residuals(finding).backward() <= Math.max(Verifier.ROUND_OFF, UNSUSPICIOUS * tol)
        || !leastChange.suits(pointOf(finding), CHEAP_WORK)) {
      return finding;
    }
    return corrected(finding, Double.POSITIVE_INFINITY)
        .filter(found -> found.status().isFirm())
        .orElse(new Finding(finding.verdict(), false, true, finding.distance(), Double.NaN));
  }

  private boolean lacksOnlyDuals(Finding finding) {
    Residuals residuals = residuals(finding);
    return finding.status() == Status.INACCURATE
        && !pointOf(finding).duals().isEmpty()
        && residuals.primal() <= tol
        && residuals.strict()
        && residuals.dual() > finding.error() / 4;
  }

  private Optional<Finding> corrected(Finding finding, double widest) {
    try {
      return leastChange
          .of(pointOf(finding), widest)
          .map(changes -> rated(verifier.check(pointOf(finding), changes)));
    } catch (ArithmeticException breakdown) {
      return Optional.empty();
    }
  }

  /** The same point with a bound, if it has none and the test of theta gives one. */
  public Finding withBound(Finding finding) {
    return problem.isConvex()
            && finding.status() == Status.INACCURATE
            && finding.candidate() instanceof Candidate.Point
            && Double.isNaN(finding.verdict().bound())
        ? corrected(finding, Double.POSITIVE_INFINITY)
            .filter(found -> !Double.isNaN(found.verdict().bound()))
            .orElse(finding)
        : finding;
  }

  private static Finding better(Finding best, Optional<Finding> other) {
    return other
        .filter(found -> found.status() != Status.FAILED && found.isBetterThan(best))
        .orElse(best);
  }

  private static Residuals residuals(Finding finding) {
    return finding.verdict().residuals();
  }

  private static Candidate.Point pointOf(Finding finding) {
    return (Candidate.Point) finding.candidate();
  }

  private Finding judged(Candidate.Point point) {
    return rated(verifier.check(point));
  }

  private Finding rated(Verdict verdict) {
    Residuals residuals = verdict.residuals();
    boolean firm = verdict.status().isFirm();
    if (verdict.status() == Status.FAILED) {
      return Finding.useless(verdict.candidate());
    } else if (!problem.isConvex()) {
      // Among feasible points the objective decides, and among the others the violation.
      return new Finding(
          verdict,
          firm,
          residuals.strict() && residuals.primal() <= tol ? 0 : Math.max(tol, residuals.primal()));
    } else if (problem.objective() instanceof Objective.Feasibility) {
      return new Finding(verdict, firm, verdict.error() + (residuals.strict() ? 0 : tol));
    } else if (residuals.gap().equals(Gap.NONE) && !firm) {
      return new Finding(verdict, false, 1 + residuals.primal());
    }
    Gap gap = residuals.gap();
    double steady = gap.width() / (gap.size() + Math.min(1, 1 / scaling.objective()));
    double distance = Math.max(Math.max(residuals.primal(), residuals.dual()), steady);
    // Until the gap is round-off, a tiny optimum may be told from 0, or from a large constant.
    double varying =
        Math.abs(gap.objective() - problem.costConstant())
            + Math.abs(gap.bound() - problem.costConstant());
    boolean resolved =
        gap.width()
            <= Math.max(
                Verifier.ROUND_OFF * Math.max(gap.terms(), gap.scale()),
                tol * Math.min(gap.size(), varying));
    return new Finding(
        verdict,
        firm && resolved,
        residuals.strict() ? distance : distance + Math.max(tol, NOT_STRICT));
  }

  /** The finding on x with another point's duals, if x is feasible and lower than those allow. */
  public Optional<Finding> refutation(Finding claim, double[] x, double objective) {
    double least = claim.leastOptimum(tol);
    return objective < least
        ? Optional.of(judged(pointOf(claim).withX(x)))
            .filter(lower -> residuals(lower).primal() <= tol && lower.mostOptimum() < least)
        : Optional.empty();
  }

  /** The finding on a ray that has been accepted, beside another point. */
  public Finding withPoint(Finding ray, double[] x) {
    return new Finding(verifier.withPoint(ray.verdict(), x), true, ray.distance());
  }

  /** The status {@code FEASIBLE}, if x is feasible and its objective is below the target. */
  public Optional<Finding> checkBelow(double[] x, double target) {
    return Optional.of(verifier.checkBelow(x, target))
        .filter(verdict -> verdict.status().isFirm())
        .map(verdict -> new Finding(verdict, true, 0));
  }
}

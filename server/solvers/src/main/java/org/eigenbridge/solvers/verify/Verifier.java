package org.eigenbridge.solvers.verify;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.problem.Candidate;
import org.eigenbridge.solvers.problem.Dual;
import org.eigenbridge.solvers.problem.Objective;
import org.eigenbridge.solvers.problem.Problem;
import org.eigenbridge.solvers.problem.RoundedRoots;

/**
 * The only source of a firm status for a problem. It gets that problem as the user stated it, a
 * candidate and {@code tol}, and nothing else that a solver chose. It searches for nothing.
 */
public record Verifier(Problem problem, double tol) {
  /** Relative residuals of this size are round-off. */
  public static final double ROUND_OFF = 1e-13;

  /** Checks a point, with its duals if it has any. */
  public Verdict check(Candidate.Point point) {
    try {
      Verdict verdict =
          problem.isConvex() ? checkConvex(point) : new Stationarity(problem, tol).check(point);
      return Double.isFinite(verdict.error() + verdict.objective())
          ? verdict
          : Verdict.failed(point);
    } catch (ArithmeticException overflow) {
      return Verdict.failed(point);
    }
  }

  private Verdict checkConvex(Candidate.Point point) {
    if (problem.objective() instanceof Objective.Feasibility) {
      return checkBelow(point.x(), Double.POSITIVE_INFINITY);
    }

    Optional<ExposedFace> face = ExposedFace.of(problem, point.exposing());
    return face.isEmpty()
        ? Verdict.failed(point)
        : resolved(
            precision -> new Optimality(problem, point, tol, precision).check(face.get()),
            Precision.SUMS,
            Precision.ALL);
  }

  /**
   * Checks a point with its duals plus changes that are meant to remove their residual. It is
   * {@code FAILED} unless they do, and pass the test of {@link Correction}.
   */
  public Verdict check(Candidate.Point point, List<Matrix> changes) {
    return Correction.apply(problem, point.duals(), changes)
        .map(duals -> check(point.withOwnDuals(duals)))
        .filter(verdict -> verdict.residuals().dual() <= ROUND_OFF)
        .orElseGet(() -> Verdict.failed(point));
  }

  /** The verdict {@code FEASIBLE}, if x is feasible and its objective is below the target. */
  public Verdict checkBelow(double[] x, double target) {
    Problem stated = RoundedRoots.mendedAt(problem, x);
    return resolved(
        precision -> {
          boolean precise = precision == Precision.ALL;
          Feasibility primal = new Feasibility(stated, x, tol, precise);
          double value =
              ObjectiveValue.at(stated, new Candidate.Point(x, List.of()), primal.slacks, precision)
                  .value();
          Verdict verdict = primal.verdict(x, value, tol);
          return value < target ? verdict : Verdict.failed(verdict.candidate());
        },
        Precision.ALL);
  }

  /** Checks in double, and again in more precision for as long as round-off may be what fails. */
  private Verdict resolved(Function<Precision, Verdict> check, Precision... finer) {
    Verdict verdict = check.apply(Precision.DOUBLE);
    for (Precision precision : finer) {
      boolean blurred = verdict.residuals().blur() > Math.min(1, verdict.error()) / 10;
      if (!verdict.status().isFirm() && blurred && precision.isAffordableFor(problem.functions())) {
        verdict = check.apply(precision);
      }
    }
    return verdict;
  }

  /** Checks duals that are meant to prove the constraints inconsistent. */
  public Verdict checkInfeasibility(List<Dual> duals) {
    return new Certificates(problem.domain()).infeasibility(duals);
  }

  /** The lower bound that duals prove on a linear objective, whatever the size of x. */
  public OptionalDouble exactBound(List<Dual> duals) {
    return new Certificates(problem).bound(duals);
  }

  /**
   * Checks a direction of endless descent of {@link Problem#recession}, with what it adds to each
   * constraint there. A sound ray is {@code INACCURATE} until {@link #withPoint} completes it.
   */
  public Verdict checkRay(Matrix direction, Map<Integer, Dual> changes) {
    return new Certificates(problem.recession()).ray(direction, changes);
  }

  /** The verdict on a ray that this verifier has accepted, beside a point. */
  public Verdict withPoint(Verdict ray, double[] x) {
    boolean feasible =
        new Verifier(problem.domain(), tol)
            .check(new Candidate.Point(x, List.of()))
            .status()
            .isFirm();
    return new Verdict(
        new Candidate.Ray(((Candidate.Ray) ray.candidate()).direction(), x),
        feasible && ray.status() != Status.FAILED ? Status.UNBOUNDED : ray.status(),
        ray.objective(),
        Double.NaN,
        ray.residuals());
  }
}

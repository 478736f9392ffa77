package org.eigenbridge.solvers.verify;

import java.util.ArrayList;
import java.util.List;
import org.eigenbridge.solvers.cones.Shortfall;
import org.eigenbridge.solvers.linalg.Vectors;
import org.eigenbridge.solvers.problem.AffineFunction;
import org.eigenbridge.solvers.problem.Candidate;
import org.eigenbridge.solvers.problem.Constraint;
import org.eigenbridge.solvers.problem.Problem;

/** The constraints, evaluated afresh at one point. Each row is judged by itself. */
final class Feasibility {

  final List<Slack> slacks = new ArrayList<>();
  final List<Shortfall> shortfalls = new ArrayList<>();

  /** The worst violation. */
  double error;

  /** The part of it that may be round-off. */
  double blur;

  /** What the last digits of x are worth in the rows that are violated. */
  double grain;

  /** Whether each strict inequality holds, and not by the grace of another's tolerance. */
  final boolean strict;

  Feasibility(Problem problem, double[] x, double tol, boolean precise) {
    double borrowed = 0;
    for (Constraint constraint : problem.constraints()) {
      Slack slack = new Slack(constraint, x, precise);
      double[] units = slack.units(tol);
      Shortfall shortfall = slack.shortfall(slack.errors, units);
      slacks.add(slack);
      shortfalls.add(shortfall);
      error = Math.max(error, shortfall.share());
      if (precise && problem.data() == Problem.Data.ROUNDED) {
        // Far out, the rounding of A'P A can make room where the constraint that was meant has
        // none.
        double share = slack.shortfall(slack.roundOff, slack.unitsWithConstant(1)).share();
        grain = Math.max(grain, share);
        // Duals price the first order of that.
        error =
            Math.max(error, constraint.function() instanceof AffineFunction ? share * share : 0);
      }
      if (constraint.joinsEntries()) {
        // Its rows have one size, so a small one may hide a violation: x^2 <= y in (y + 1, y - 1, 2
        // x).
        grain = Math.max(grain, shortfall.share() * Math.max(1, tol / Verifier.ROUND_OFF));
      }
      double whole = Vectors.maxAbs(units);
      for (int i = 0; i < shortfall.amounts().length; i++) {
        double amount = shortfall.amounts()[i];
        double unit = constraint.joinsEntries() ? whole : units[i];
        if (amount > 0) {
          blur = Math.max(blur, slack.errors[i] / unit);
          boolean exact = constraint instanceof Constraint.Entrywise && amount <= slack.errors[i];
          grain = Math.max(grain, exact ? 0 : slack.roundOff[i] / unit);
          borrowed =
              Math.max(
                  borrowed, constraint.isStrict() ? 0 : amount / Math.max(unit, slack.sizes[i]));
        }
      }
    }
    // A violation v elsewhere can buy a margin of about sqrt(v): x > 1 would pass beside x <= 1.
    double margin = borrowed > Slack.LONG_SUM ? 100 * Math.sqrt(borrowed) : 10 * borrowed;
    strict =
        slacks.stream()
            .filter(slack -> slack.constraint.isStrict())
            .allMatch(
                slack ->
                    slack.isProvedDefinite()
                        && (margin == 0
                            || slack.isDefiniteWith(Vectors.times(-margin, slack.sizes))));
  }

  /**
   * The verdict on a point that has no duals to price its violations. Far out, a point can come as
   * near as one likes to constraints that none meets, so there they must hold exactly.
   */
  Verdict verdict(double[] x, double objective, double tol) {
    Residuals residuals = new Residuals(Math.max(error, grain), 0, Gap.NONE, strict, blur);
    return new Verdict(
        new Candidate.Point(x, List.of()),
        residuals.areWithin(tol) ? Status.FEASIBLE : Status.INACCURATE,
        objective,
        Double.NaN,
        residuals);
  }
}

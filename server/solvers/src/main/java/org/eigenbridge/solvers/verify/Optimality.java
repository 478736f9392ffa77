package org.eigenbridge.solvers.verify;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.eigenbridge.solvers.cones.Shortfall;
import org.eigenbridge.solvers.linalg.Vectors;
import org.eigenbridge.solvers.problem.AffineFunction;
import org.eigenbridge.solvers.problem.AffineMap;
import org.eigenbridge.solvers.problem.Candidate;
import org.eigenbridge.solvers.problem.Constraint;
import org.eigenbridge.solvers.problem.Dual;
import org.eigenbridge.solvers.problem.Problem;
import org.eigenbridge.solvers.problem.RoundedRoots;

/**
 * Checks a point and its duals. With the residual r = c - A*(Z), every feasible y has an objective
 * of at least d + r'y, where d is the dual objective.
 */
final class Optimality {
  private final Problem problem;

  /** As given, without the traces that mending leaves. */
  private final double[] cost;

  private final double tol;
  private final double epsilon;
  private final double[] x;
  private final Feasibility primal;
  private final ObjectiveValue objective;
  private final List<Multiplier> multipliers;

  /** What violations may have gained, to first order, and the round-off in that. */
  private double gained;

  private double unresolved;

  /** How far any dual lies outside its cone, against its own size, and what that is worth. */
  private double outside;

  private double outsideWorth;

  Optimality(Problem given, Candidate.Point point, double tol, Precision precision) {
    problem = RoundedRoots.mendedAt(given, point.x());
    cost = given.cost();
    this.tol = tol;
    epsilon = Math.pow(Vectors.EPSILON, precision == Precision.DOUBLE ? 1 : 2);
    x = point.x();
    primal = new Feasibility(problem, x, tol, precision == Precision.ALL);
    objective = ObjectiveValue.at(problem, point, primal.slacks, precision);
    multipliers = new ArrayList<>(objective.own());
  }

  /** Only the part of each dual that is on the face must lie in its cone. */
  Verdict check(ExposedFace face) {
    Candidate.Point point = objective.point();
    if (objective.minorant().isEmpty() || point.duals().size() != problem.constraints().size()) {
      return new Verdict(
          point,
          Status.INACCURATE,
          objective.value(),
          Double.NaN,
          new Residuals(primal.error, 1, Gap.NONE, primal.strict, 0));
    }
    Lagrangian lagrangian = objective.minorant().get();
    for (int k = 0; k < point.duals().size(); k++) {
      add(k, point.duals().get(k), face, lagrangian);
    }
    // The objective's own terms come first, and give the size of its gradient.
    multipliers.stream()
        .filter(this::isObjective)
        .forEach(one -> lagrangian.addTerms(one.slack().magnitudes, one.envelope()));
    double own = Vectors.maxAbs(lagrangian.terms);
    // That of an eigenvalue counts as 1, as in the DIMACS errors, beside its round-off.
    double slope =
        objective.own().isEmpty() ? own : 1 + own * Math.min(1, Verifier.ROUND_OFF / tol);
    multipliers.stream()
        .filter(one -> !isObjective(one))
        .forEach(one -> lagrangian.addTerms(one.slack().magnitudes, one.envelope()));

    double terms = lagrangian.constantTerms + Vectors.absoluteDot(lagrangian.terms, x);
    double bound =
        Math.min(objective.ceiling(), lagrangian.constant())
            + Math.min(0, Vectors.dot(lagrangian.gradient(), x))
            - epsilon * terms;
    Gap gap =
        Gap.of(
            objective.value(),
            bound,
            gained + outsideWorth + objective.noise(),
            terms,
            this::range);
    Residuals residuals = residuals(lagrangian, slope, gap);
    return new Verdict(
        point.rounded(),
        residuals.areWithin(tol) ? Status.OPTIMAL : Status.INACCURATE,
        objective.value(),
        residuals.dual() <= Math.max(tol, Verifier.ROUND_OFF) ? bound : Double.NaN,
        residuals);
  }

  private void add(int index, Dual dual, ExposedFace face, Lagrangian lagrangian) {
    Multiplier multiplier = new Multiplier(primal.slacks.get(index), dual);
    Shortfall violation = primal.shortfalls.get(index);
    Shortfall shortfall = face.shortfall(index, dual.rounded()).orElseGet(multiplier::shortfall);
    multipliers.add(multiplier);
    lagrangian.add(-1, problem.constraints().get(index).function(), dual);
    outside = Math.max(outside, shortfall.share());
    gained += multiplier.priceOf(violation);
    outsideWorth += multiplier.worthOf(shortfall);
    unresolved +=
        violation.share() > 0 ? Vectors.dot(multiplier.slack().errors, multiplier.prices()) : 0;
  }

  private boolean isObjective(Multiplier multiplier) {
    return multiplier.slack().constraint instanceof Constraint.Penalty
        || objective.own().contains(multiplier);
  }

  /** Each entry of r counts against its own terms, against the objective's slope, and at x. */
  private Residuals residuals(Lagrangian lagrangian, double slope, Gap gap) {
    double[] terms = lagrangian.terms;
    double[] misses =
        Vectors.plus(Vectors.map(lagrangian.gradient(), Math::abs), outside + epsilon, terms);
    // The dual of squares is their column, and no more exact than the terms of that.
    double[] own = terms.clone();
    multipliers.stream()
        .map(Multiplier::slack)
        .filter(slack -> slack.constraint instanceof Constraint.Squares)
        .forEach(
            slack -> slack.magnitudes.addColumnSums(Vectors.times(1 / tol, slack.roundOff), own));
    double[] shares = Vectors.of(x.length, j -> misses[j] > 0 ? misses[j] / own[j] : 0);
    double[] weights =
        Vectors.maxAbs(shares) > Verifier.ROUND_OFF ? weights(gap) : Vectors.filled(x.length, 1);
    double[] weighted = Vectors.timesEntries(weights, shares);
    double plain = againstSlope(misses, terms, slope);
    double atX = (Vectors.absoluteDot(lagrangian.gradient(), x) + outsideWorth) / gap.scale();
    double blur =
        Math.max(
            (epsilon * gap.terms() + unresolved + objective.noise()) / gap.scale(),
            epsilon * Vectors.maxAbs(terms) / (1 + slope));
    return new Residuals(
        primal.error,
        Math.max(Vectors.maxAbs(weighted), Math.max(plain, atX)),
        gap,
        primal.strict,
        Math.max(primal.blur, blur),
        Vectors.maxAbs(Vectors.timesEntries(weights, weighted)));
  }

  /** A large column adds its round-off to the unit, but only as far as duals of 1 would give it. */
  private double againstSlope(double[] misses, double[] terms, double slope) {
    double[] capped = new double[misses.length];
    if (Vectors.maxAbs(misses) > tol * (1 + slope)) {
      multipliers.forEach(
          one ->
              one.slack()
                  .magnitudes
                  .addColumnSums(Vectors.map(one.envelope(), size -> Math.min(1, size)), capped));
    }
    return Vectors.maxAbs(
        Vectors.of(
            misses.length,
            j -> misses[j] / (1 + slope + Math.min(capped[j], Slack.LONG_SUM / tol * terms[j]))));
  }

  /**
   * How much each variable's equation counts. One without a cost counts by the worth of the rows
   * that it has a part in, if that is small: their duals would be 0 at an exact optimum.
   */
  private double[] weights(Gap gap) {

    double[] worth = new double[cost.length];
    multipliers.forEach(one -> one.addReach(worth));
    return Vectors.of(cost.length, j -> cost[j] == 0 ? Math.min(1, worth[j] / gap.scale()) : 1);
  }

  /** The least cost or constant over the largest row. A loose bound is no such row. */
  private double range() {
    double[] ones = Vectors.filled(x.length, 1);
    double least = leastNonzero(cost);
    double largest = 1;
    for (Multiplier multiplier : multipliers) {
      AffineMap data = multiplier.slack().magnitudes;
      double[] constants =
          data instanceof AffineFunction matrix
              ? Vectors.of(matrix.constantEntries().count(), matrix.constantEntries()::value)
              : data.constant().data();
      least = Math.min(least, leastNonzero(constants));
      largest = Math.max(largest, Vectors.maxAbs(data.diagonal(data.columns() > 1 ? 1 : 0, ones)));
    }
    return least / largest;
  }

  private static double leastNonzero(double[] data) {
    return Arrays.stream(data).map(Math::abs).filter(datum -> datum > 0).reduce(1, Math::min);
  }
}

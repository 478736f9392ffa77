package org.eigenbridge.solvers.verify;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.eigenbridge.solvers.cones.Shortfall;
import org.eigenbridge.solvers.linalg.Vectors;
import org.eigenbridge.solvers.problem.AffineFunction;
import org.eigenbridge.solvers.problem.AffineMap;
import org.eigenbridge.solvers.problem.Candidate;
import org.eigenbridge.solvers.problem.Problem;

/**
 * Checks a point and its duals. With the residual r = c - A*(Z), every feasible y has an objective
 * of at least d + r'y, where d is the dual objective.
 */
record Optimality(Problem problem, double tol, Precision precision) {
  /** With a face, only the part of each dual on it must lie in its cone. */
  Verdict check(Candidate.Point given, Optional<ExposedFace> face) {
    double[] x = given.x();
    Feasibility primal = new Feasibility(problem, x, tol, precision == Precision.ALL);
    ObjectiveValue objective = ObjectiveValue.at(problem, given, primal.slacks, precision);
    Candidate.Point point = objective.point();
    if (objective.minorant().isEmpty() || point.duals().size() != problem.constraints().size()) {
      return new Verdict(
          point,
          Status.INACCURATE,
          objective.value(),
          Double.NaN,
          new Residuals(primal.error, 1, Gap.NONE, primal.strict, primal.blur));
    }
    Lagrangian lagrangian = objective.minorant().get();
    List<Multiplier> multipliers = new ArrayList<>(objective.own());
    // What lying outside a cone may have gained, to first order, counts towards the gap.
    double gained = 0;
    double outside = 0;
    double unresolved = 0;
    for (int k = 0; k < point.duals().size(); k++) {
      int index = k;
      Multiplier multiplier = new Multiplier(primal.slacks.get(k), point.duals().get(k));
      Shortfall shortfall =
          face.flatMap(found -> found.shortfall(index, multiplier.dual().rounded()))
              .orElseGet(multiplier::shortfall);
      multipliers.add(multiplier);
      lagrangian.add(-1, problem.constraints().get(k).function(), multiplier.dual());
      outside = Math.max(outside, shortfall.share());
      unresolved +=
          primal.shortfalls.get(k).share() > 0
              ? Vectors.dot(multiplier.slack().errors, multiplier.prices())
              : 0;
      gained +=
          multiplier.priceOf(primal.shortfalls.get(k)) + shortfall.worth(multiplier.slack().sizes);
    }
    multipliers.forEach(one -> lagrangian.addTerms(one.slack().magnitudes, one.envelope()));

    double terms = lagrangian.constantTerms + Vectors.absoluteDot(lagrangian.terms, x);
    double roundOff = epsilon() * terms;
    double reach = Vectors.absoluteDot(lagrangian.gradient(), x);
    double bound =
        Math.min(objective.ceiling(), lagrangian.constant())
            + Math.min(0, Vectors.dot(lagrangian.gradient(), x));
    Gap gap =
        Gap.of(
            objective.value(),
            bound,
            gained + objective.noise() + roundOff,
            terms,
            () -> range(multipliers));

    // Each entry of r counts against its own terms, against the objective's slope, and at x.
    double[] misses =
        Vectors.plus(
            Vectors.map(lagrangian.gradient(), Math::abs), outside + epsilon(), lagrangian.terms);
    double[] shares =
        Vectors.of(x.length, j -> misses[j] > 0 ? misses[j] / lagrangian.terms[j] : 0);
    double[] weights =
        Vectors.maxAbs(shares) > Verifier.ROUND_OFF
            ? weights(multipliers, gap)
            : Vectors.filled(x.length, 1);
    double[] weighted = Vectors.timesEntries(weights, shares);
    double dual =
        Math.max(
            Math.max(Vectors.maxAbs(weighted), Vectors.maxAbs(misses) / (1 + objective.slope())),
            reach / gap.scale());
    double blur =
        Math.max(
            Math.max(primal.blur, (roundOff + unresolved + objective.noise()) / gap.scale()),
            epsilon() * Vectors.maxAbs(lagrangian.terms) / (1 + objective.slope()));
    Residuals residuals =
        new Residuals(
            primal.error,
            dual,
            gap,
            primal.strict,
            blur,
            Vectors.maxAbs(Vectors.timesEntries(weights, weighted)));
    return new Verdict(
        point.rounded(),
        residuals.areWithin(tol) ? Status.OPTIMAL : Status.INACCURATE,
        objective.value(),
        dual <= tol && roundOff / gap.scale() <= tol ? bound : Double.NaN,
        residuals);
  }

  /** The least cost or constant over the largest row. A loose bound is no such row. */
  private double range(List<Multiplier> multipliers) {
    double[] ones = Vectors.filled(problem.variableCount(), 1);
    double least = leastNonzero(problem.cost());
    double largest = 1;
    for (Multiplier multiplier : multipliers) {
      AffineMap data = multiplier.slack().magnitudes;
      least =
          Math.min(
              least,
              leastNonzero(
                  data instanceof AffineFunction matrix
                      ? Vectors.of(
                          matrix.constantEntries().count(), matrix.constantEntries()::value)
                      : data.constant().data()));
      largest = Math.max(largest, Vectors.maxAbs(data.diagonal(data.columns() > 1 ? 1 : 0, ones)));
    }
    return least / largest;
  }

  private static double leastNonzero(double[] data) {
    return Arrays.stream(data).map(Math::abs).filter(datum -> datum > 0).reduce(1, Math::min);
  }

  private double epsilon() {
    return precision != Precision.DOUBLE ? Vectors.EPSILON * Vectors.EPSILON : Vectors.EPSILON;
  }

  /**
   * For each variable, how much its equation counts. One without a cost counts by the worth of the
   * rows that it has a part in, if that is small: their duals would be 0 at an exact optimum.
   */
  private double[] weights(List<Multiplier> multipliers, Gap gap) {
    double[] cost = problem.cost();
    double[] worth = new double[cost.length];
    multipliers.forEach(one -> one.addReach(worth));
    return Vectors.of(cost.length, j -> cost[j] == 0 ? Math.min(1, worth[j] / gap.scale()) : 1);
  }
}

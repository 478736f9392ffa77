package org.eigenbridge.solvers.bundle;

import java.util.List;
import java.util.Optional;
import org.eigenbridge.solvers.certify.DualRepair;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.linalg.Vectors;
import org.eigenbridge.solvers.problem.Candidate;
import org.eigenbridge.solvers.problem.Dual;
import org.eigenbridge.solvers.problem.SimpleSet;
import org.eigenbridge.solvers.progress.Run;

/**
 * Turns the model's duals into candidates. A check costs dense eigendecompositions, so a candidate
 * is handed in only if its residuals say that it will pass, and less readily after a refusal.
 */
final class BundleCertifier {
  /** An optimum below this share of the eigenvalues' size is measured as if it were that large. */
  private static final double NEARLY_ZERO = 1e-6;

  private static final int LEAST_PAUSE = 10;

  private final BundleOracle oracle;
  private final SimpleSet.Box box;
  private final Run run;
  private final double size;
  private double goal;
  private double lastDecrease = Double.POSITIVE_INFINITY;
  private int lastStep;
  private double bestError = Double.POSITIVE_INFINITY;
  private Optional<Candidate> unchecked = Optional.empty();

  BundleCertifier(BundleOracle oracle, SimpleSet.Box box, Run run, double size) {
    this.box = box;
    this.oracle = oracle;
    this.run = run;
    this.size = size;
    goal = run.tol();
  }

  /** What a gap at this objective is measured against. */
  double scale(double objective) {
    return 2 * Math.abs(objective) + NEARLY_ZERO * size;
  }

  /** The gap that would end the solve. */
  double wantedGap(double objective) {
    return goal * scale(objective);
  }

  /** Whether the predicted decrease is small enough, and enough has changed since the last try. */
  boolean isDue(int step, double objective, double decrease) {
    return decrease <= wantedGap(objective)
        && (decrease <= lastDecrease / 2 || step >= lastStep + Math.max(LEAST_PAUSE, step / 10));
  }

  void noteAttempt(int step, double decrease) {
    lastStep = step;
    lastDecrease = decrease;
  }

  /** The relative distance from optimality that a minorant with this value at y shows. */
  double error(double[] y, double objective, double value, double[] slope) {
    double shortfall = objective - value;
    double gap = Math.max(Math.abs(shortfall), Math.abs(shortfall + Vectors.dot(slope, y)));
    return Math.max(Vectors.norm(slope), gap / scale(objective));
  }

  /** Repairs a dual, hands it in if it is good enough, and says whether the solve is over. */
  boolean settles(BundleOracle.Evaluation centre, List<Matrix> factors) {
    double negligible = Math.max(Vectors.EPSILON, 1e-3 * goal);
    BundleCut rough =
        BundleCut.of(
            oracle,
            BundleCut.compress(factors, Math.min(negligible, 1e-6), Integer.MAX_VALUE),
            centre);
    BundleCut repaired =
        BundleCut.of(
            oracle,
            DualRepair.ofSubgradient(
                oracle.problem, oracle.operators, rough.factors(), free(centre.y(), rough.slope())),
            centre);
    BundleCut cut =
        error(centre, repaired) < Math.max(goal, error(centre, rough)) ? repaired : rough;
    double error = error(centre, cut);
    Candidate point =
        new Candidate.Point(centre.y(), cut.factors().stream().map(Dual::ofFactor).toList());
    if (error <= goal) {
      goal = error / 2;
      bestError = error;
      unchecked = Optional.empty();
      return run.settles(point);
    } else if (!(error >= bestError)) {
      bestError = error;
      unchecked = Optional.of(point);
    }
    return false;
  }

  /** Hands in the best candidate, unless that has been done. */
  void finish() {
    unchecked.ifPresent(run::settles);
  }

  private double error(BundleOracle.Evaluation centre, BundleCut cut) {
    SimpleSet.Support support = box.support(centre.y(), cut.slope());
    double slack = Vectors.dot(support.normal(), centre.y()) - support.least();
    return error(
        centre.y(),
        centre.objective(),
        cut.at(centre.y()) - slack,
        Vectors.plus(cut.slope(), -1, support.normal()));
  }

  /** 0 for the entries that a step against the slope would press against a bound, and else 1. */
  private double[] free(double[] y, double[] slope) {
    double[] below = Vectors.plus(y, -size, slope);
    double[] inside = box.nearest(below);
    return Vectors.of(y.length, k -> inside[k] == below[k] ? 1 : 0);
  }
}

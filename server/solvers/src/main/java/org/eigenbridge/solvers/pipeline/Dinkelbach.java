package org.eigenbridge.solvers.pipeline;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.eigenbridge.solvers.certify.Certifier;
import org.eigenbridge.solvers.certify.Finding;
import org.eigenbridge.solvers.linalg.Vectors;
import org.eigenbridge.solvers.problem.Candidate;
import org.eigenbridge.solvers.problem.Constraint;
import org.eigenbridge.solvers.problem.Objective;
import org.eigenbridge.solvers.problem.Problem;
import org.eigenbridge.solvers.problem.Scaling;
import org.eigenbridge.solvers.progress.Run;
import org.eigenbridge.solvers.progress.Step;
import org.eigenbridge.solvers.transform.LevelProblem;
import org.eigenbridge.solvers.verify.PairValue;
import org.eigenbridge.solvers.verify.Status;

/**
 * Minimises a generalized eigenvalue by the method of Crouzeix, Ferland and Schaible. Each step
 * asks for a point just below the best value so far. The step that finds none proves the lower
 * bound, so no bracket is needed.
 */
record Dinkelbach(Problem problem, Objective.GeneralizedEigenvalue pair, Scaling scaling, Run run) {
  private static final int STEP_LIMIT = 100;
  private static final int PATIENCE = 3;

  /**
   * How often a subproblem with no usable point is followed by a step to just below its level. Such
   * steps gain the last digits, but would crawl where round-off bars the way to a lower minimum.
   */
  private static final int SHORT_STEP_LIMIT = 5;

  /** How much of a step is tried first, where its end backs no better value. */
  private static final double FIRST_SHARE = 0.9;

  /** The problem with G > 0 as its last constraint. */
  static Problem withDefiniteWeight(Problem problem) {
    if (!(problem.objective() instanceof Objective.GeneralizedEigenvalue pair)) {
      return problem;
    }
    List<Constraint> constraints = new ArrayList<>(problem.constraints());
    constraints.add(
        new Constraint.MatrixInequality("the objective's second matrix", pair.weight(), true));
    return problem.with(pair, constraints);
  }

  void solve(double[] x0) {
    // The search for a start would move a good one, since it sees only the constraints.
    if (x0.length > 0 && Double.isFinite(backedValue(x0))) {
      descend(x0);
      return;
    }
    Optional<Finding> start =
        Subproblems.solve(problem.domain(), Options.defaults().withTol(run.tol()).withX0(x0), run);
    if (start.isEmpty() || !(start.get().candidate() instanceof Candidate.Point point)) {
      run.proceed(
          new Step(
              Step.START,
              new double[problem.variableCount()],
              Double.POSITIVE_INFINITY,
              Double.NaN,
              1),
          STEP_LIMIT);
      start.ifPresent(proof -> run.settles(proof.candidate()));
    } else if (start.get().status().isFirm()) {
      descend(point.x());
    }
  }

  /**
   * A point well inside the set below a level, if it backs a value below the ceiling. The
   * subproblem's own solutions are extreme, and would make G more nearly singular with each step.
   */
  private Optional<double[]> centred(double level, double ceiling) {
    List<Constraint> constraints = new ArrayList<>(problem.constraints());
    constraints.add(new Constraint.MatrixInequality("the level", pair.slackAt(level), true));
    return Subproblems.solve(
            problem.with(new Objective.Feasibility(), constraints),
            Options.defaults().withTol(run.tol()),
            run)
        .filter(finding -> finding.status() == Status.FEASIBLE)
        .map(finding -> ((Candidate.Point) finding.candidate()).x())
        .filter(centre -> backedValue(centre) < ceiling);
  }

  /** The value that x backs: infinite unless it is checked to satisfy the constraints. */
  private double backedValue(double[] x) {
    Certifier certifier = new Certifier(problem, scaling, run.tol());
    return certifier.checkBelow(x, Double.POSITIVE_INFINITY).isPresent()
        ? PairValue.at(pair, x)
        : Double.POSITIVE_INFINITY;
  }

  /**
   * The subproblem's solution if it backs a value below the level, or else the best of some points
   * on the way to it from x. It lies on the boundary, and may be too far out to be checked.
   */
  private double[] backedTowards(double[] x, double[] solution, double level) {
    if (backedValue(solution) < level) {
      return solution;
    }
    double[] step = Vectors.plus(solution, -1, x);
    double[] best = x;
    double least = level;
    for (double share = FIRST_SHARE;
        share == FIRST_SHARE || share * Vectors.maxAbs(step) > Vectors.maxAbs(x) / 10;
        share /= 10) {
      double[] point = Vectors.plus(x, share, step);
      double value = backedValue(point);
      if (value < least) {
        best = point;
        least = value;
      }
    }
    return best;
  }

  private void descend(double[] start) {
    double[] x = start;
    double value = PairValue.at(pair, x);
    run.settles(new Candidate.Point(x, List.of()));
    boolean proceed = run.proceed(new Step(Step.START, x, value, Double.NaN, 1), STEP_LIMIT);
    int shortSteps = 0;
    for (int idle = 0; proceed && idle < PATIENCE && Double.isFinite(value); ) {
      double unit = pair.naturalSize(scaling.rows(problem.constraints().size() - 1), x);
      double size = Math.max(Math.abs(value), Objective.GeneralizedEigenvalue.SMALL * unit);
      // Where the subproblems cannot resolve tol, a wider step still gives a bound.
      double level = value - size * run.tol() * Math.pow(30, idle);
      LevelProblem subproblem =
          new LevelProblem(problem, scaling, pair, level, x, 100 * (unit + size));
      Optional<Finding> answer =
          Subproblems.solve(
              subproblem.problem(),
              Options.defaults().withTol(Math.min(1e-4, run.tol() / 10)),
              run);
      if (answer.isEmpty() || !(answer.get().candidate() instanceof Candidate.Point solution)) {
        return;
      }
      double[] trial = backedTowards(x, subproblem.point(solution), level);
      double trialValue = backedValue(trial);
      double minimum = answer.get().objective();
      Optional<double[]> next = Optional.empty();
      if (trialValue < level) {
        double gain = (value - trialValue) / size;
        double margin = size * Math.max(run.tol() / 2, gain * Math.min(0.1, gain));
        next = Optional.of(centred(trialValue + margin, level).orElse(trial));
      } else if (minimum < 0 && shortSteps++ < SHORT_STEP_LIMIT) {
        next = centred(level, level);
      }
      // Only a step that is taken counts as progress: the same x would pose the same subproblem.
      idle = next.isPresent() ? 0 : idle + 1;
      x = next.orElse(x);
      value = PairValue.at(pair, x);
      proceed =
          run.proceed(
              new Step(
                  "Dinkelbach",
                  x,
                  value,
                  minimum >= 0 ? level : Double.NaN,
                  Math.max(value - level, -minimum) / size),
              STEP_LIMIT);
      if (run.settles(subproblem.certified(x, solution))
          || run.settles(new Candidate.Ray(Vectors.plus(x, -1, start), x))) {
        return;
      }
    }
  }
}

package org.eigenbridge.solvers.pipeline;

import java.util.Optional;
import java.util.Random;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.eigenbridge.solvers.certify.Finding;
import org.eigenbridge.solvers.linalg.Vectors;
import org.eigenbridge.solvers.nonconvex.NonconvexBundle;
import org.eigenbridge.solvers.nonconvex.Variant;
import org.eigenbridge.solvers.problem.Candidate;
import org.eigenbridge.solvers.problem.Constraint;
import org.eigenbridge.solvers.problem.Objective;
import org.eigenbridge.solvers.problem.Problem;
import org.eigenbridge.solvers.progress.Method;
import org.eigenbridge.solvers.progress.Run;
import org.eigenbridge.solvers.verify.Status;

/** Runs the local methods on a problem with nonlinear functions, from one start or several. */
record NonconvexRoute(Variant variant) implements Route {
  private static final int STEP_LIMIT = 1000;

  static NonconvexRoute of(Options options) {
    if (options.method() == Method.NEWTON) {
      return new NonconvexRoute(options.paperConstants() ? Variant.UNPROJECTED : Variant.PROJECTED);
    }
    return new NonconvexRoute(options.paperConstants() ? Variant.PRINTED : Variant.COMBINED);
  }

  @Override
  public Optional<String> misfit(Problem problem, Options options) {
    Objective objective = problem.objective();
    boolean fits =
        objective instanceof Objective.MaxEigenvalue
            || ((objective instanceof Objective.Linear
                    || objective instanceof Objective.Feasibility)
                && !problem.constraints().stream().allMatch(Constraint::isEquality));
    boolean empty =
        problem.constraints().stream().anyMatch(constraint -> constraint.function().size() == 0);
    return fits && !empty
        ? Optional.empty()
        : Optional.of(
            "a largest eigenvalue, or a linear objective or none under inequalities that are not empty");
  }

  @Override
  public void solve(Problem problem, Options options, Run run) {
    double[] first = options.x0().length > 0 ? options.x0() : new double[problem.variableCount()];
    Random random = new Random(options.seed());
    for (int attempt = 0;
        attempt < options.starts().orElse(1) && (attempt == 0 || !run.isInterrupted());
        attempt++) {
      double[] start =
          attempt == 0
              ? first
              : Vectors.map(first, entry -> entry + (1 + Math.abs(entry)) * random.nextGaussian());

      try {
        solveFrom(problem, start, attempt == 0 && options.x0().length > 0, run);

      } catch (ArithmeticException divergence) {
        if (options.starts().orElse(1) == 1) {
          throw divergence;
        }
      }
    }
  }

  /** A start of the user's own may be close to a solution, so it is tried as it is first. */
  private void solveFrom(Problem problem, double[] start, boolean given, Run run) {
    boolean feasibility = problem.objective() instanceof Objective.Feasibility;
    ProblemLandscape landscape =
        new ProblemLandscape(problem, start, run.tol(), /* search= */ false);
    if (landscape.isFeasible(start)
        || problem.nonlinear().keySet().stream().allMatch(index -> index == Problem.OBJECTIVE)) {
      descend(landscape, start, run::settles, run);
    } else if (!(given && !feasibility && descend(landscape, start, run::settles, run).settled)) {
      double[] inside = insideAffineConstraints(problem, start, run);
      ProblemLandscape search =
          new ProblemLandscape(problem, inside, run.tol(), /* search= */ true);
      End found =
          descend(
              search,
              inside,
              candidate ->
                  run.settles(candidate)
                      || (!feasibility && search.isFeasible(((Candidate.Point) candidate).x())),
              run);
      if (!(feasibility && found.settled) && !run.isInterrupted()) {
        descend(landscape, found.x, run::settles, run);
      }
    }
  }

  @SuppressWarnings("ArrayRecordComponent") // Never changed; equality is not used.
  private record End(double[] x, boolean settled) {}

  private End descend(
      ProblemLandscape landscape, double[] start, Predicate<Candidate> judge, Run run) {
    boolean[] settled = {false};
    Run judged = run.judgedBy(candidate -> settled[0] = judge.test(candidate));
    return new End(
        landscape.restore(
            new NonconvexBundle(landscape, landscape.reduce(start), variant, landscape.wrap(judged))
                .solve(STEP_LIMIT)),
        settled[0]);
  }

  /** The start itself if it is inside, and otherwise a point between it and an interior one. */
  private static double[] insideAffineConstraints(Problem problem, double[] start, Run run) {
    Problem affine =
        new Problem(
            problem.variableCount(),
            new Objective.Feasibility(),
            IntStream.range(0, problem.constraints().size())
                .filter(k -> !problem.nonlinear().containsKey(k))
                .mapToObj(problem.constraints()::get)
                .toList());
    ProblemLandscape constraints =
        new ProblemLandscape(affine, start, run.tol(), /* search= */ false);
    if (constraints.isFeasible(start)) {
      return start;
    }
    Optional<Finding> answer =
        Subproblems.solve(affine, Options.defaults().withX0(start), run)
            .filter(finding -> finding.status() == Status.FEASIBLE);
    double[] way =
        answer
            .map(finding -> Vectors.plus(((Candidate.Point) finding.candidate()).x(), -1, start))
            .orElse(new double[start.length]);
    double length = 1;
    while (length > 1e-3 && constraints.isFeasible(Vectors.plus(start, length / 4, way))) {
      length /= 2;
    }
    return Vectors.plus(start, length, way);
  }
}

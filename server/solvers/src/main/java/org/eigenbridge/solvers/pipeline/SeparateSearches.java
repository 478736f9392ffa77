package org.eigenbridge.solvers.pipeline;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.eigenbridge.solvers.certify.Finding;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.problem.AffineFunction;
import org.eigenbridge.solvers.problem.Candidate;
import org.eigenbridge.solvers.problem.Constraint;
import org.eigenbridge.solvers.problem.LinearMap;
import org.eigenbridge.solvers.problem.Objective;
import org.eigenbridge.solvers.problem.Problem;
import org.eigenbridge.solvers.progress.Method;
import org.eigenbridge.solvers.progress.Run;

/** Asks on their own whether a feasible point and a ray exist, when optimizing left that open. */
record SeparateSearches(Inquiry inquiry) {
  /**
   * A ray proves unboundedness only beside a feasible point, an optimum that is not strictly
   * feasible may mean that no point is, and a solve that got nowhere may have had no optimum.
   */
  void run(boolean seeksRay) {
    Problem problem = inquiry.problem();
    if (inquiry.ray().isPresent()) {
      inquiry.completeRay(new double[problem.variableCount()]);
      if (inquiry.isFirm()) {
        return;
      }
    }
    inquiry.runRegardless(
        Method.INTERIOR_POINT,
        inquiry::settles,
        run -> {
          Options options = Options.defaults().withTol(run.tol());
          Optional<Finding> answer =
              Subproblems.solve(problem.domain(), options, run)
                  .filter(finding -> finding.status().isFirm());
          if (answer.map(Finding::candidate).orElse(null) instanceof Candidate.Point point) {
            if (inquiry.ray().isPresent()) {
              inquiry.completeRay(point.x());
            } else if (seeksRay) {
              ray(run).ifPresent(direction -> run.settles(new Candidate.Ray(direction, point.x())));
            }
          } else {
            answer.ifPresent(inquiry::adopt);
          }
        });
  }

  /** Solves for a direction along which the objective falls by 1 and no constraint does. */
  private Optional<double[]> ray(Run run) {
    Problem conic = ConicProgram.of(inquiry).problem().recession();
    List<Constraint> constraints = new ArrayList<>();
    for (Constraint constraint : conic.constraints()) {
      constraints.add(
          constraint.function() instanceof AffineFunction function
              ? new Constraint.MatrixInequality(
                  constraint.label(),
                  function.withConstant(new Matrix(function.size(), function.size())),
                  false)
              : constraint.withFunction(
                  ((LinearMap) constraint.function())
                      .withConstant(new double[constraint.function().size()])));
    }
    constraints.add(
        new Constraint.Entrywise(
            "the slope", LinearMap.ofRow(conic.cost(), 1), Constraint.Entrywise.Kind.ZERO));
    return Subproblems.solve(
            new Problem(conic.variableCount(), new Objective.Feasibility(), constraints),
            Options.defaults().withTol(1e-14),
            run)
        .map(Finding::candidate)
        .filter(Candidate.Point.class::isInstance)
        .map(
            point ->
                Arrays.copyOf(((Candidate.Point) point).x(), inquiry.problem().variableCount()));
  }
}

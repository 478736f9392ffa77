package org.eigenbridge.solvers.problem;

import java.util.ArrayList;
import java.util.List;
import org.eigenbridge.solvers.linalg.Matrix;

/** Puts the user's own quadratics back where a problem holds rounded roots of them. */
public final class RoundedRoots {
  private RoundedRoots() {}

  /** The problem with what each root misses added to first order, so that it is right at x. */
  public static Problem mendedAt(Problem problem, double[] x) {
    if (problem.constraints().stream().allMatch(one -> one.stated().isEmpty())) {
      return problem;
    }
    LinearMap objective = LinearMap.ofRow(problem.cost(), problem.costConstant());
    List<Constraint> constraints = new ArrayList<>();
    for (Constraint constraint : problem.constraints()) {
      if (constraint.stated().isEmpty()) {
        constraints.add(constraint);
        continue;
      }
      Quadratic stated = constraint.stated().get();
      LinearMap rows = (LinearMap) constraint.function();
      if (constraint instanceof Constraint.Squares) {
        objective = objective.plus(stated.excessOver(rows, x).times(0.5));
      } else {
        // s_0^2 - s_1^2 = (s_0 - s_1)(s_0 + s_1), and the first factor is constant.
        LinearMap root = rows.rows(2, rows.size());
        Matrix heads = rows.constant();
        LinearMap move =
            stated.excessOver(root, x).times(0.5 / (heads.get(1, 0) - heads.get(0, 0)));
        rows = LinearMap.stacked(List.of(rows.row(0).plus(move), rows.row(1).plus(move), root));
      }
      constraints.add(constraint.withFunction(rows));
    }
    return problem.with(
        problem.objective() instanceof Objective.Linear linear
            ? new Objective.Linear(
                objective.gradients(x.length).data(),
                objective.constant().get(0, 0),
                linear.negated())
            : problem.objective(),
        constraints);
  }

  /** For rays, which must be flat for Q itself: the constraint with Q's rows for its root's. */
  static Constraint alongRays(Constraint constraint) {
    return constraint
        .stated()
        .filter(stated -> stated.matrix().isPresent() || constraint instanceof Constraint.Squares)
        .map(
            stated ->
                constraint.withFunction(
                    constraint instanceof Constraint.SecondOrder cone
                        ? LinearMap.stacked(List.of(cone.function().rows(0, 2), stated.curvature()))
                        : stated.curvature()))
        .orElse(constraint);
  }
}

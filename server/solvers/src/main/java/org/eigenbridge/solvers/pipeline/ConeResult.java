package org.eigenbridge.solvers.pipeline;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.problem.Constraint;
import org.eigenbridge.solvers.problem.Objective;
import org.eigenbridge.solvers.problem.Problem;
import org.eigenbridge.solvers.problem.RealForm;
import org.eigenbridge.solvers.verify.Status;

/**
 * The answer to a cone program, with its parts as the protocol documents them.
 *
 * @param summary the answer to the program's real form
 */
public record ConeResult(
    Result summary,
    Optional<RealForm.Column> x,
    Optional<RealForm.Column> dual,
    Optional<RealForm.Column> slack) {
  static ConeResult of(RealForm form, Result result) {
    boolean ray = result.status() == Status.UNBOUNDED;
    boolean proof = result.status() == Status.INFEASIBLE;
    boolean point = !ray && !proof && (result.x().length > 0 || !Double.isNaN(result.objective()));
    Optional<double[]> x = point || ray ? Optional.of(result.x()) : Optional.empty();
    Optional<RealForm.Column> dual = Optional.empty();
    if (!result.duals().isEmpty() || !result.multipliers().isEmpty()) {
      dual = Optional.of(form.dual(inOrder(form.problem(), result)));
    } else if (point
        && (form.problem().objective() instanceof Objective.Feasibility
            || form.problem().constraints().isEmpty())) {
      dual = Optional.of(form.dual(List.of()));
    }
    return new ConeResult(
        result.withObjective(form.objective(result.objective())),
        x.map(form::point),
        dual,
        x.map(at -> form.slack(at, ray)));
  }

  private static List<Matrix> inOrder(Problem problem, Result result) {
    List<Matrix> duals = new ArrayList<>();
    int matrices = 0;
    for (Constraint constraint : problem.constraints()) {
      if (constraint instanceof Constraint.MatrixInequality) {
        duals.add(result.duals().get(matrices++).dense());
      } else {
        duals.add(result.multipliers().get(duals.size() - matrices));
      }
    }
    return duals;
  }
}

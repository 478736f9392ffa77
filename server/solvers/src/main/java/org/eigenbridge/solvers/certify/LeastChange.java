package org.eigenbridge.solvers.certify;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.eigenbridge.solvers.cones.Cone;
import org.eigenbridge.solvers.cones.ConeIterate;
import org.eigenbridge.solvers.cones.ConicForm;
import org.eigenbridge.solvers.kkt.EqualityRows;
import org.eigenbridge.solvers.kkt.NewtonLayout;
import org.eigenbridge.solvers.kkt.NewtonSystem;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.linalg.PreciseMatrix;
import org.eigenbridge.solvers.linalg.Vectors;
import org.eigenbridge.solvers.problem.Candidate;
import org.eigenbridge.solvers.problem.Constraint;
import org.eigenbridge.solvers.problem.Dual;
import org.eigenbridge.solvers.problem.LinearMap;
import org.eigenbridge.solvers.problem.Objective;
import org.eigenbridge.solvers.problem.Operator;
import org.eigenbridge.solvers.problem.Problem;
import org.eigenbridge.solvers.problem.RoundedRoots;
import org.eigenbridge.solvers.problem.Scaling;

/**
 * Finds the change of interior duals that removes their residual and is least in their own metric,
 * as the verifier's test of theta wants it. It costs one step of the interior-point method.
 */
final class LeastChange {
  /** About a third of a second, as operations of a large matrix product. */
  private static final double MOST_WORK = 1e10;

  private static final int ROUNDS = 3;

  private final Problem problem;
  private final Scaling scaling;
  private NewtonLayout layout;

  LeastChange(Problem problem, Scaling scaling) {
    this.problem = problem;
    this.scaling = scaling;
  }

  /** Whether it applies, and takes at most this work. */
  boolean suits(Candidate.Point point, double mostWork) {
    if (!(problem.objective() instanceof Objective.Linear)
        || point.duals().size() != problem.constraints().size()
        || !point.exposing().isEmpty()
        || point.duals().stream().anyMatch(dual -> dual.form() == Dual.Form.FACTOR)) {
      return false;
    }
    double work =
        problem.constraints().stream()
            .mapToDouble(
                one ->
                    Cone.of(one).stepWork(one.function())
                        + 50 * Operator.preciseWork(one.function()))
            .sum();
    if (work > mostWork) {
      return false;
    }
    layout = layout != null ? layout : NewtonLayout.of(ConicForm.couplings(problem));
    return layout.work() + work <= mostWork;
  }

  /**
   * One change for each dual. Empty if the duals are not interior, or it would cost too much.
   *
   * @param widest nor is it sought if slacks and duals leave a wider gap than this
   */
  Optional<List<Matrix>> of(Candidate.Point point, double widest) {
    if (!suits(point, MOST_WORK)) {
      return Optional.empty();
    }
    Problem stated = RoundedRoots.mendedAt(problem, point.x());
    ConicForm form = new ConicForm(stated, scaling);
    Matrix x = Matrix.vector(point.x());
    for (ConeIterate cone : form.cones) {
      Matrix slack =
          cone.joined(
              member ->
                  interiorSlack(stated.constraints().get(member.index()), member.factors(), x));
      if (!cone.start(
          x, slack, cone.joined(member -> point.duals().get(member.index()).matrix()))) {
        return Optional.empty();
      }
    }
    if (form.cones.stream().mapToDouble(ConeIterate::complementarity).sum() > widest) {
      return Optional.empty();
    }
    Matrix residual = new PreciseMatrix(x.rows(), 1).addScaled(1, Matrix.vector(stated.cost()));
    for (int k = 0; k < point.duals().size(); k++) {
      Operator.of(stated.constraints().get(k).function(), /* precise= */ true)
          .addAdjoint(-1, point.duals().get(k).matrix(), residual);
    }
    return Optional.of(solve(form, residual.rounded()));
  }

  /** The slack only shapes the metric, so one that lies just outside its cone is mirrored in. */
  private static Matrix interiorSlack(Constraint constraint, double[] factors, Matrix x) {
    Matrix slack = Operator.of(constraint.function(), /* precise= */ true).value(x).rounded();
    Cone cone = Cone.of(constraint);
    double[] units =
        Vectors.map(factors, d -> constraint.function() instanceof LinearMap ? 1 / d : 1 / (d * d));
    double outside = cone.shortfall(slack, Vectors.times(Vectors.EPSILON, units), units).share();
    return slack.addScaled(2 * outside, cone.unit(Vectors.map(factors, d -> 1 / d)));
  }

  private List<Matrix> solve(ConicForm form, Matrix residual) {
    NewtonSystem system = layout.system(new EqualityRows(form.equalities, scaling.variables()));
    system.factor(form.cones);
    Map<ConeIterate, Matrix> changes = new HashMap<>();
    Matrix multipliers = new Matrix(form.equalities.size(), 1);
    Matrix left = residual;
    for (int round = 0; round < ROUNDS; round++) {
      NewtonSystem.Solution step = system.solve(left.times(-1), multipliers.times(0));
      form.cones.forEach(
          cone -> changes.merge(cone, cone.responseTo(step.x()).dual(), Matrix::plus));
      multipliers.addScaled(1, step.y());
      left =
          residual.minus(form.adjoint(form.cones.stream().map(changes::get).toList(), multipliers));
    }
    return form.byConstraint(changes::get, multipliers);
  }
}

package org.eigenbridge.solvers.lifting;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.UnaryOperator;
import org.eigenbridge.solvers.linalg.Checkpoint;
import org.eigenbridge.solvers.linalg.Lsqr;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.linalg.Vectors;
import org.eigenbridge.solvers.problem.BilinearFunction;
import org.eigenbridge.solvers.problem.Constraint;
import org.eigenbridge.solvers.problem.LinearMap;
import org.eigenbridge.solvers.problem.Objective;
import org.eigenbridge.solvers.problem.Problem;
import org.eigenbridge.solvers.problem.Quadratic;
import org.eigenbridge.solvers.problem.QuadraticForm;

/**
 * A problem whose products of variables all make convex quadratic scalars, with each of those
 * written as an affine function plus a new variable that is defined as a sum of squares.
 */
public record ConvexQuadratics(Problem problem, List<Definition> definitions) {
  /** With more products of two entries, the search would cost more than admission may. */
  private static final double MOST_PAIRS = 3e7;

  /** What completing the square leaves of a linear term, if it leaves nothing. */
  private static final double ROUND_OFF = 1e-14;

  /**
   * Empty if any nonlinear function is something else.
   *
   * @param objectiveSign 1 or -1 if the objective is a scalar to minimise or maximise, given as the
   *     largest eigenvalue of that multiple; otherwise 0
   * @param scalars the indices of the matrix inequalities of order 1 that stand for entrywise ones
   */
  public static Optional<ConvexQuadratics> of(
      Problem given, int objectiveSign, Set<Integer> scalars) {
    int count = given.variableCount() + given.nonlinear().size();
    Objective objective =
        given.objective() instanceof Objective.Linear linear
            ? new Objective.Linear(
                Arrays.copyOf(linear.cost(), count), linear.constant(), linear.negated())
            : given.objective();
    List<Constraint> constraints = new ArrayList<>(given.constraints());
    List<Definition> definitions = new ArrayList<>();
    for (int index : new TreeSet<>(given.nonlinear().keySet())) {
      boolean isObjective = index == Problem.OBJECTIVE;
      int sign = isObjective ? 1 : -1;
      if (!(given.nonlinear().get(index) instanceof BilinearFunction function)
          || function.size() != 1
          || (isObjective && objectiveSign == 0)) {
        return Optional.empty();
      }
      Optional<QuadraticForm> form = formOf(function, sign);
      Optional<LinearMap> root = form.flatMap(QuadraticForm::root);
      if (root.isEmpty()) {
        return Optional.empty();
      }
      String label = isObjective ? "the objective" : constraints.get(index).label();
      int variable = given.variableCount() + definitions.size();
      LinearMap affine = function.affine().asRow().times(sign);
      Completed parts = Completed.of(root.get(), affine);
      int order = given.variableCount();
      Quadratic stated =
          new Quadratic(
              1,
              LinearMap.ofDiagonal(Vectors.filled(order, 1)),
              Optional.of(form.get().matrix(order)),
              LinearMap.stacked(List.of(affine, parts.rest.times(-1))));
      definitions.add(
          new Definition.Squares("the squares in " + label, variable, parts.squared, stated));
      LinearMap row = parts.rest.plus(LinearMap.ofVariable(variable, 1)).times(sign);
      if (isObjective) {
        objective = Objective.Linear.of(row.times(objectiveSign), count, objectiveSign < 0);
      } else {
        constraints.set(
            index,
            scalars.contains(index)
                ? new Constraint.Entrywise(label, row, Constraint.Entrywise.Kind.NONNEGATIVE)
                : constraints.get(index).withFunction(row.asDiagonal()));
      }
    }
    return Optional.of(
        new ConvexQuadratics(
            new Problem(count, objective, constraints).withData(given.data()), definitions));
  }

  private static Optional<QuadraticForm> formOf(BilinearFunction function, int sign) {
    QuadraticForm form = new QuadraticForm();
    return Checkpoint.within(
        MOST_PAIRS,
        () -> {
          function.forEachPair(Matrix.vector(sign), form::add);
          return form;
        });
  }

  /** |squared|^2 + rest. */
  private record Completed(LinearMap squared, LinearMap rest) {
    /** |R x|^2 + row, with the square completed where that cancels a large constant. */
    static Completed of(LinearMap root, LinearMap row) {
      double constant = row.constant().get(0, 0);
      if (root.size() == 0 || constant <= 0) {
        return new Completed(root, row);
      }
      int[] own = root.variables();
      LinearMap local = root.renumbered(k -> Arrays.binarySearch(own, k));
      double[] slopes = new double[own.length];
      for (int e = 0; e < row.start(1); e++) {
        int k = Arrays.binarySearch(own, row.variable(e));
        if (k >= 0) {
          slopes[k] = row.coefficient(e);
        }
      }
      Matrix shift = leastSquares(local, Vectors.times(0.5, slopes));
      if (!(shift.dot(shift) <= 2 * constant)) {
        return new Completed(root, row);
      }
      double[] left = slopes.clone();
      double[] terms = new double[own.length];
      local.addAdjoint(-2, shift, left);
      local.mapMagnitudes(datum -> datum).addAdjoint(2 * ROUND_OFF, shift.map(Math::abs), terms);
      double[] taken =
          Vectors.of(
              own.length, k -> Math.abs(left[k]) > terms[k] ? left[k] - slopes[k] : -slopes[k]);
      return new Completed(
          root.withConstant(shift.data()),
          row.plus(LinearMap.ofRow(taken, -shift.dot(shift)).renumbered(k -> own[k])));
    }

    /**
     * The r that brings R'r nearest to a target. Any r is right, so the rounds need not converge.
     */
    private static Matrix leastSquares(LinearMap root, double[] target) {
      UnaryOperator<Matrix> adjoint =
          r -> {
            double[] sum = new double[target.length];
            root.addAdjoint(1, r, sum);
            return Matrix.vector(sum);
          };
      Lsqr solver = new Lsqr(adjoint, v -> root.linear(v.data()), /* thorough= */ false);
      Matrix shift = new Matrix(root.size(), 1);
      for (int round = 0; round < 4; round++) {
        shift.addScaled(1, solver.solve(Matrix.vector(target).minus(adjoint.apply(shift)), 0, 100));
      }
      return shift;
    }
  }
}

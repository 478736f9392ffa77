package org.eigenbridge.solvers.problem;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.eigenbridge.solvers.linalg.Eigen;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.linalg.Vectors;

/**
 * An objective and constraints on a vector x of length {@code variableCount}.
 *
 * @param nonlinear the functions that take the place of affine ones, by the index of their matrix
 *     inequality or under {@link #OBJECTIVE} for a largest eigenvalue. Any makes the problem
 *     nonconvex, and of the function that it replaces only the order counts.
 */
public record Problem(
    int variableCount,
    Objective objective,
    List<Constraint> constraints,
    Map<Integer, SmoothFunction> nonlinear,
    Data data) {
  public static final int OBJECTIVE = -1;

  /** What its numbers are, which sets the standard of proof. */
  public enum Data {
    EXACT,
    /** Products that were multiplied out and rounded, such as the coefficients of A'P A. */
    ROUNDED;

    /** Terms L X R that are kept as factors are exact, and data that come without any are not. */
    public static Data of(Problem problem) {
      return problem.hasProducts() ? EXACT : ROUNDED;
    }
  }

  public Problem(
      int variableCount,
      Objective objective,
      List<Constraint> constraints,
      Map<Integer, SmoothFunction> nonlinear) {
    this(variableCount, objective, constraints, nonlinear, Data.EXACT);
  }

  public Problem {
    constraints = List.copyOf(constraints);
    nonlinear = Map.copyOf(nonlinear);
  }

  /** A convex problem. */
  public Problem(int variableCount, Objective objective, List<Constraint> constraints) {
    this(variableCount, objective, constraints, Map.of());
  }

  public Problem withData(Data other) {
    return new Problem(variableCount, objective, constraints, nonlinear, other);
  }

  /** A convex problem in the same variables, made of the same data. */
  public Problem with(Objective otherObjective, List<Constraint> otherConstraints) {
    return new Problem(variableCount, otherObjective, otherConstraints, Map.of(), data);
  }

  /** Whether any matrix inequality keeps terms L X R as factors. */
  public boolean hasProducts() {
    return constraints.stream()
        .anyMatch(
            one ->
                one.function() instanceof AffineFunction function
                    && !function.products().isEmpty());
  }

  /** The gradient of a linear objective, and zero for any other. */
  public double[] cost() {
    return objective instanceof Objective.Linear linear ? linear.cost() : new double[variableCount];
  }

  /** The constant of a linear objective, and zero for any other. */
  public double costConstant() {
    return objective instanceof Objective.Linear linear ? linear.constant() : 0;
  }

  /** Those of the constraints, and then that of a spectral objective. */
  public Stream<AffineMap> functions() {
    return Stream.concat(
        constraints.stream().map(Constraint::function),
        objective instanceof Objective.Spectral spectral
            ? Stream.of(spectral.function())
            : Stream.empty());
  }

  public boolean isConvex() {
    return nonlinear.isEmpty();
  }

  public boolean isSymmetric() {
    return constraints.stream().allMatch(Constraint::isSymmetric);
  }

  public boolean hasPenalties() {
    return constraints.stream().anyMatch(Constraint.Penalty.class::isInstance);
  }

  /**
   * A convex problem without its objective. Each penalty gives way to its domain, in the same
   * shape.
   */
  public Problem domain() {
    return with(new Objective.Feasibility(), constraints.stream().map(Problem::domainOf).toList());
  }

  private static Constraint domainOf(Constraint constraint) {
    if (constraint instanceof Constraint.LogDet term) {
      return new Constraint.MatrixInequality(term.label(), term.function(), true);
    } else if (constraint instanceof Constraint.Squares term) {
      return new Constraint.Entrywise(
          term.label(),
          LinearMap.ofConstant(Vectors.filled(term.function().size(), 1)),
          Constraint.Entrywise.Kind.NONNEGATIVE);
    }
    return constraint;
  }

  /**
   * A problem with the same rays and no penalties. Squares must not change along a ray. A log det
   * grows without end wherever its matrix does, if only the linear cost does not rise: that is one
   * more, last constraint.
   */
  public Problem recession() {
    if (!hasPenalties() && constraints.stream().allMatch(one -> one.stated().isEmpty())) {
      return this;
    }
    double[] slope = cost().clone();
    List<Constraint> kept = new ArrayList<>();
    for (Constraint given : constraints) {
      Constraint constraint = RoundedRoots.alongRays(given);
      if (constraint instanceof Constraint.LogDet term) {
        term.function().addAdjoint(-1, Matrix.identity(term.function().size()), slope);
      }
      kept.add(
          constraint instanceof Constraint.Squares term
              ? new Constraint.Entrywise(
                  term.label(), term.function(), Constraint.Entrywise.Kind.ZERO)
              : domainOf(constraint));
    }
    if (constraints.stream().anyMatch(Constraint.LogDet.class::isInstance)) {
      kept.add(
          new Constraint.Entrywise(
              "the objective",
              LinearMap.ofRow(Vectors.times(-1, cost()), 0),
              Constraint.Entrywise.Kind.NONNEGATIVE));
    }
    return with(hasPenalties() ? new Objective.Linear(slope) : objective, kept);
  }

  /** How the objective changes far out along a direction, if there are no penalties. */
  public double slope(double[] direction) {
    return objective
        .matrix()
        .map(function -> Eigen.valuesOf(function.linear(direction)))
        .map(
            values ->
                objective instanceof Objective.Spectral spectral
                    ? spectral.valueOf(values)
                    : values[0])
        .orElseGet(() -> Vectors.dot(cost(), direction));
  }

  /** True of an equality, and of a generalized eigenvalue's G, which is the last constraint. */
  public boolean staysAlongRays(int constraint) {
    return constraints.get(constraint).isEquality()
        || (constraint == constraints.size() - 1
            && objective instanceof Objective.GeneralizedEigenvalue);
  }

  /** The function of a matrix inequality, or of a spectral objective under {@link #OBJECTIVE}. */
  public SmoothFunction smoothFunction(int index) {
    return nonlinear.containsKey(index)
        ? nonlinear.get(index)
        : index == OBJECTIVE
            ? ((Objective.Spectral) objective).function()
            : (AffineFunction) constraints.get(index).function();
  }

  /** The convex problem in the step d from x, with every function to first order. */
  public Problem expandedAt(double[] x) {
    List<Constraint> expanded = new ArrayList<>();
    for (Constraint constraint : constraints) {
      expanded.add(
          constraint.withFunction(
              constraint.function() instanceof LinearMap rows
                  ? rows.expansion(x)
                  : smoothFunction(expanded.size()).expansion(x)));
    }
    Objective local = objective;
    if (objective instanceof Objective.Linear linear) {
      local =
          new Objective.Linear(
              linear.cost(), linear.constant() + Vectors.dot(linear.cost(), x), linear.negated());
    } else if (objective instanceof Objective.MaxEigenvalue) {
      local = new Objective.MaxEigenvalue(smoothFunction(OBJECTIVE).expansion(x));
    }
    return new Problem(variableCount, local, expanded);
  }
}

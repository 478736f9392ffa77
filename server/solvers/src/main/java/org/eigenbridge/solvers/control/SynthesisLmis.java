package org.eigenbridge.solvers.control;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.eigenbridge.solvers.linalg.Cholesky;
import org.eigenbridge.solvers.linalg.LinearSystem;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.linalg.Vectors;
import org.eigenbridge.solvers.problem.Constraint;
import org.eigenbridge.solvers.problem.FunctionBuilder;
import org.eigenbridge.solvers.problem.MatrixVariable;
import org.eigenbridge.solvers.problem.Objective;
import org.eigenbridge.solvers.problem.Problem;
import org.eigenbridge.solvers.verify.systems.StateSpace;

/**
 * The LMIs of full-order synthesis for one plant. The unknowns x begin with R and S, the corners of
 * the closed loop's Lyapunov matrix and of its inverse.
 */
final class SynthesisLmis {
  private static final int CONSTANT = FunctionBuilder.CONSTANT;
  private static final double RANK_TOLERANCE = 1e-13;
  private static final double ROUND_OFF = 1e-14;

  private final ScaledPlant plant;
  private final MatrixVariable r;
  private final MatrixVariable s;

  /** The index of the one scalar: the norm, or the size of the gains. */
  private final int scalar;

  private final MatrixVariable bHat;
  private final MatrixVariable cHat;
  private final MatrixVariable dHat;
  private final int count;

  SynthesisLmis(ScaledPlant plant) {
    this.plant = plant;
    int n = plant.states();
    int controls = plant.b2().columns();
    int measurements = plant.c2().rows();
    scalar = n * (n + 1);
    r = MatrixVariable.symmetric(n, 0);
    s = MatrixVariable.symmetric(n, scalar / 2);
    bHat = MatrixVariable.full(n, measurements, scalar + 1);
    cHat = MatrixVariable.full(controls, n, scalar + 1 + n * measurements);
    dHat = MatrixVariable.full(controls, measurements, scalar + 1 + n * (measurements + controls));
    count = scalar + 1 + n * (measurements + controls) + controls * measurements;
  }

  /** The least norm, with the controller eliminated (Gahinet and Apkarian, 1994). */
  Problem leastNorm() {
    double[] cost = new double[scalar + 1];
    cost[scalar] = 1;
    List<Constraint> constraints =
        nonEmpty(projected(plant, r), projected(plant.transposed(), s), coupling(1));
    return new Problem(cost.length, new Objective.Linear(cost), constraints);
  }

  /**
   * The smallest R, S and gains for a norm of 1, with the eigenvalues of R S at least {@code
   * separation} squared. The gains are those of Scherer, Gahinet and Chilali (1997), less the one
   * for Ak, which has a closed form. No rank is decided, so singular plants need no care.
   */
  Problem smallestController(double separation) {
    double[] cost = new double[count];
    cost[scalar] = 1;
    r.addAdjoint(1, Matrix.identity(plant.states()), cost);
    s.addAdjoint(1, Matrix.identity(plant.states()), cost);
    FunctionBuilder gains = new FunctionBuilder("the gains", count - scalar, 1);
    for (int k = scalar; k < count; k++) {
      gains.add(k, k - scalar, 0, 1);
    }
    List<Constraint> constraints =
        nonEmpty(
            boundedReal(plant, r, cHat, dHat),
            boundedReal(plant.transposed(), s, bHat.transposed(), dHat.transposed()),
            coupling(separation),
            new Constraint.SecondOrder("the gains", gains.entrywise()));
    return new Problem(count, new Objective.Linear(cost), constraints);
  }

  /** The plant in the states that make the R and S of a point equal and diagonal. */
  ScaledPlant balancedAt(double[] x) {
    return x.length == 0
        ? plant
        : Contragredient.of(r.value(x), s.value(x))
            .map(change -> plant.inStates(change.t(), change.inverse()))
            .orElse(plant);
  }

  /** The original plant's controller at a point of {@link #smallestController}, if it has one. */
  Optional<StateSpace> controllerAt(double[] x) {
    Matrix rValue = r.value(x);
    Matrix sValue = s.value(x);
    Matrix b = bHat.value(x);
    Matrix c = cHat.value(x);
    Matrix d = dHat.value(x);
    Matrix through = plant.d11().plus(plant.d12().times(d).times(plant.d21()));
    int w = through.columns();
    Optional<Cholesky> corner =
        Cholesky.of(Matrix.identity(w + through.rows()).addBlock(w, 0, -1, through));
    Optional<Contragredient> change =
        Contragredient.of(rValue, sValue)
            .filter(found -> Arrays.stream(found.values()).allMatch(value -> value > 1));
    if (corner.isEmpty() || change.isEmpty()) {
      return Optional.empty();
    }
    // This choice of the last gain decouples the two inequalities (Gahinet, 1996).
    Matrix feedback = plant.b2().times(d).times(plant.c2());
    Matrix sBorder =
        Matrix.sideBySide(
            List.of(
                sValue.times(plant.b1()).plus(b.times(plant.d21())),
                plant.c1().plus(plant.d12().times(d).times(plant.c2())).transpose()));
    Matrix rBorder =
        Matrix.stacked(
            List.of(
                plant.b1().plus(plant.b2().times(d).times(plant.d21())).transpose(),
                plant.c1().times(rValue).plus(plant.d12().times(c))));
    Matrix minusA =
        plant
            .a()
            .plus(feedback)
            .transpose()
            .plus(sBorder.times(corner.get().solve(rBorder)))
            .plus(b.times(plant.c2()).times(rValue))
            .plus(sValue.times(plant.b2()).times(c))
            .plus(sValue.times(plant.a().minus(feedback)).times(rValue));
    // I - R S = M N' is split evenly, with left = -N^-1 and right = M'^-1.
    double[] weights = Vectors.map(change.get().values(), v -> 1 / Math.sqrt(v * v - 1));
    Matrix left = change.get().t().transpose().withRowsScaled(weights);
    Matrix right = change.get().inverse().transpose().withColumnsScaled(weights);
    return Optional.of(
        plant.unscaled(
            new StateSpace(
                left.times(minusA).times(right),
                left.times(sValue.times(plant.b2()).times(d).minus(b)),
                c.minus(d.times(plant.c2()).times(rValue)).times(right),
                d)));
  }

  /** The bounded real inequality in (x, z, w), on the directions that u cannot reach. */
  private Constraint projected(ScaledPlant side, MatrixVariable lyapunov) {
    int n = side.states();
    Matrix control = Matrix.stacked(List.of(side.b2(), side.d12()));
    Matrix basis =
        new LinearSystem(control, RANK_TOLERANCE)
            .leftNullSpace()
            .map(entry -> Math.abs(entry) > ROUND_OFF ? entry : 0);
    int free = basis.columns();
    int w = side.b1().columns();
    Matrix states = basis.block(0, 0, n, free);
    Matrix outputs = basis.block(n, 0, side.c1().rows(), free);
    Matrix drift = cleanProduct(basis, Matrix.stacked(List.of(side.a(), side.c1())));
    Matrix noise = cleanProduct(basis, Matrix.stacked(List.of(side.b1(), side.d11())));
    FunctionBuilder slack = new FunctionBuilder("the projected inequality", free + w, free + w);
    slack
        .add(scalar, 0, 0, cleanProduct(outputs, outputs))
        .add(scalar, free, free, Matrix.identity(w));
    subtractPair(slack, free, noise);
    subtractPair(slack, 0, drift, lyapunov, states);
    return inequality(slack);
  }

  /** A'B, with 0 for what cancels: the solver would take round-off for data in tiny units. */
  private static Matrix cleanProduct(Matrix a, Matrix b) {
    Matrix product = a.transposeTimes(b);
    Matrix terms = a.map(Math::abs).transposeTimes(b.map(Math::abs));
    return Matrix.of(
        product.rows(),
        product.columns(),
        (i, j) ->
            Math.abs(product.get(i, j)) > ROUND_OFF * terms.get(i, j) ? product.get(i, j) : 0);
  }

  /** The bounded real inequality of one side in (x, z, w), for a norm of 1. */
  private static Constraint boundedReal(
      ScaledPlant side, MatrixVariable lyapunov, MatrixVariable gain, MatrixVariable direct) {
    int n = side.states();
    int rows = n + side.c1().rows();
    int order = rows + side.b1().columns();
    Matrix control = Matrix.stacked(List.of(side.b2(), side.d12()));
    FunctionBuilder slack = new FunctionBuilder("the bounded real inequality", order, order);
    slack.add(CONSTANT, n, n, Matrix.identity(order - n));
    subtractPair(slack, rows, Matrix.stacked(List.of(side.b1(), side.d11())));
    subtractPair(
        slack, 0, Matrix.stacked(List.of(side.a(), side.c1())), lyapunov, Matrix.identity(n));
    subtractPair(slack, 0, control, gain, Matrix.identity(n));
    subtractPair(slack, rows, control, direct, side.d21());
    return inequality(slack);
  }

  private Constraint coupling(double separation) {
    int n = plant.states();
    FunctionBuilder slack = new FunctionBuilder("the coupling", 2 * n, 2 * n);
    if (n > 0) {
      slack.addProduct(0, 0, 1, null, r, false, null).addProduct(n, n, 1, null, s, false, null);
    }
    subtractPair(slack, n, Matrix.identity(n).scale(separation));
    return inequality(slack);
  }

  /** Subtracts a block in the first rows, and its mirror image. */
  private static void subtractPair(FunctionBuilder slack, int column, Matrix block) {
    slack.add(CONSTANT, 0, column, block.times(-1));
    slack.add(CONSTANT, column, 0, block.transpose().times(-1));
  }

  private static void subtractPair(
      FunctionBuilder slack, int column, Matrix left, MatrixVariable x, Matrix right) {
    if (left.maxAbs() > 0 && right.maxAbs() > 0) {
      slack.addProduct(0, column, -1, left, x, false, right);
      slack.addProduct(column, 0, -1, right.transpose(), x, true, left.transpose());
    }
  }

  private static Constraint inequality(FunctionBuilder slack) {
    return new Constraint.MatrixInequality("a synthesis inequality", slack.symmetric(), false);
  }

  private static List<Constraint> nonEmpty(Constraint... constraints) {
    return Arrays.stream(constraints).filter(each -> each.function().size() > 0).toList();
  }
}

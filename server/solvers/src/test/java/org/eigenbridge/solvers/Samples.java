package org.eigenbridge.solvers;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import org.eigenbridge.solvers.linalg.Cholesky;
import org.eigenbridge.solvers.linalg.Eigen;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.linalg.PivotedQr;
import org.eigenbridge.solvers.linalg.Vectors;
import org.eigenbridge.solvers.pipeline.Options;
import org.eigenbridge.solvers.pipeline.Result;
import org.eigenbridge.solvers.pipeline.Solver;
import org.eigenbridge.solvers.problem.AffineFunction;
import org.eigenbridge.solvers.problem.Constraint;
import org.eigenbridge.solvers.problem.FunctionBuilder;
import org.eigenbridge.solvers.problem.MatrixVariable;
import org.eigenbridge.solvers.problem.Objective;
import org.eigenbridge.solvers.problem.Problem;
import org.eigenbridge.solvers.verify.Status;

/** Seeded random data, and problems whose answers are planted. */
public final class Samples {
  private final Random random;

  public Samples(long seed) {
    random = new Random(new SplittableRandom(seed).nextLong());
  }

  public Random random() {
    return random;
  }

  public double[] vector(int length) {
    return Vectors.of(length, i -> random.nextGaussian());
  }

  public Matrix matrix(int rows, int columns) {
    return new Matrix(rows, columns, vector(rows * columns));
  }

  public Matrix symmetric(int order) {
    return matrix(order, order).symmetrize();
  }

  public Matrix definite(int order) {
    return matrix(order, order).gram().shift(1);
  }

  public Matrix orthogonal(int order) {
    return PivotedQr.of(matrix(order, order)).orthogonal();
  }

  /** A matrix whose symmetric part is negative definite, in a basis that hides it. */
  public Matrix stable(int order) {
    Matrix skew = matrix(order, order);
    Matrix basis = definite(order);
    return Cholesky.regularized(basis)
        .solve(skew.minus(skew.transpose()).minus(definite(order).scale(1.0 / order)).times(basis));
  }

  /** A constant and coefficients of trace 0, so that the largest eigenvalue is bounded below. */
  public List<Matrix> boundedPencil(int order, int variables) {
    List<Matrix> matrices = new ArrayList<>(List.of(symmetric(order)));
    for (int k = 0; k < variables; k++) {
      Matrix coefficient = symmetric(order);
      matrices.add(coefficient.shift(-coefficient.trace() / order));
    }
    return matrices;
  }

  /** A pencil whose largest eigenvalue is least at x = 0, where it is 1 with this multiplicity. */
  public List<Matrix> plantedPencil(int order, int variables, int multiplicity) {
    Matrix basis = orthogonal(order);
    double[] values = Vectors.of(order, i -> i < multiplicity ? 1 : -3 * random.nextDouble());
    Matrix dual =
        basis
            .withColumnsScaled(
                Vectors.of(order, i -> i < multiplicity ? 1 + random.nextDouble() : 0))
            .timesTranspose(basis);
    List<Matrix> matrices =
        new ArrayList<>(List.of(basis.withColumnsScaled(values).timesTranspose(basis)));
    for (int k = 0; k < variables; k++) {
      Matrix coefficient = symmetric(order);
      matrices.add(coefficient.shift(-coefficient.dot(dual) / dual.trace()));
    }
    return matrices;
  }

  public static Problem maxEigenvalue(List<Matrix> pencil) {
    return new Problem(
        pencil.size() - 1, new Objective.MaxEigenvalue(AffineFunction.of(pencil)), List.of());
  }

  public static Constraint lmi(Matrix... pencil) {
    return new Constraint.MatrixInequality("an LMI", AffineFunction.of(List.of(pencil)), false);
  }

  /** Each row lists its constant and then its coefficients. */
  public static Constraint rows(Constraint.Entrywise.Kind kind, double[]... rows) {
    FunctionBuilder builder = new FunctionBuilder("rows", rows.length, 1);
    for (int i = 0; i < rows.length; i++) {
      for (int k = 0; k < rows[i].length; k++) {
        builder.add(k - 1, i, 0, rows[i][k]);
      }
    }
    return new Constraint.Entrywise("rows", builder.entrywise(), kind);
  }

  /** -(A'P + P A), unexpanded. */
  public static FunctionBuilder lyapunov(Matrix a, MatrixVariable p) {
    return new FunctionBuilder("Lyapunov", a.rows(), a.rows())
        .addProduct(0, 0, -1, a.transpose(), p, false, null)
        .addProduct(0, 0, -1, null, p, false, a);
  }

  public static Objective trace(MatrixVariable p, int variableCount) {
    double[] cost = new double[variableCount];
    p.addAdjoint(1, Matrix.identity(p.rows()), cost);
    return new Objective.Linear(cost);
  }

  public static Result solve(Problem problem, Options options) {
    return Solver.solve(problem.withData(Problem.Data.of(problem)), options, iterate -> {});
  }

  public static Result solve(Problem problem) {
    return solve(problem, Options.defaults());
  }

  public static void assertClose(Matrix expected, Matrix actual, double tolerance) {
    assertEquals(expected.rows(), actual.rows());
    assertArrayEquals(expected.data(), actual.data(), tolerance * Math.max(1, expected.maxAbs()));
  }

  /** Recomputes, from the pencil alone, that a result's point and dual matrix meet. */
  public static void assertMinimisesLargestEigenvalue(
      List<Matrix> pencil, Result result, double tolerance) {
    assertEquals(Status.OPTIMAL, result.status(), result.message());
    Matrix dual = result.objectiveDual().orElseThrow().dense();
    Matrix value = pencil.get(0).copy();
    for (int k = 1; k < pencil.size(); k++) {
      value.addScaled(result.x()[k - 1], pencil.get(k));
      assertEquals(0, pencil.get(k).dot(dual), 2 * tolerance);
    }
    double largest = Eigen.valuesOf(value)[0];
    assertEquals(1, dual.trace(), 1e-13);
    assertTrue(Eigen.smallest(dual) >= -1e-13);
    assertEquals(largest, result.objective(), 1e-13 * (1 + value.norm()));
    assertEquals(largest, pencil.get(0).dot(dual), tolerance * (1 + 2 * Math.abs(largest)));
  }
}

package org.eigenbridge.solvers.transform;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.eigenbridge.solvers.Samples;
import org.eigenbridge.solvers.SparseSamples;
import org.eigenbridge.solvers.certify.Certifier;
import org.eigenbridge.solvers.certify.DualRepair;
import org.eigenbridge.solvers.linalg.Checkpoint;
import org.eigenbridge.solvers.linalg.Eigen;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.linalg.Vectors;
import org.eigenbridge.solvers.pipeline.Result;
import org.eigenbridge.solvers.problem.AffineFunction;
import org.eigenbridge.solvers.problem.AffineMap;
import org.eigenbridge.solvers.problem.Candidate;
import org.eigenbridge.solvers.problem.Constraint;
import org.eigenbridge.solvers.problem.Dual;
import org.eigenbridge.solvers.problem.FunctionBuilder;
import org.eigenbridge.solvers.problem.MatrixVariable;
import org.eigenbridge.solvers.problem.Objective;
import org.eigenbridge.solvers.problem.Problem;
import org.eigenbridge.solvers.problem.Scaling;
import org.eigenbridge.solvers.verify.Status;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ChordalSplitTest {
  private static final int ORDER = 140;

  private final Samples samples = new Samples(1);
  private final SparseSamples sparse = new SparseSamples(1);

  private static Constraint lmi(FunctionBuilder builder, boolean strict) {
    return new Constraint.MatrixInequality("a sparse LMI", builder.symmetric(), strict);
  }

  private Constraint cut(SparseSamples.Shape shape, int order) {
    return lmi(sparse.cut(sparse.graph(shape, order)), false);
  }

  /** The optimum with Q'F(x)Q for an orthogonal Q: the same LMI, with nothing to split. */
  private double unsplitOptimum(Problem problem) {
    AffineMap function = problem.constraints().get(0).function();
    Matrix turn = samples.orthogonal(function.size());
    List<Matrix> pencil = new ArrayList<>(List.of(function.constant()));
    Matrix directions = Matrix.identity(problem.variableCount());
    for (int k = 0; k < problem.variableCount(); k++) {
      pencil.add(function.linear(directions.column(k)));
    }
    pencil.replaceAll(matrix -> turn.transposeTimes(matrix.times(turn)));
    Problem dense =
        SparseSamples.leastSum(problem.variableCount(), Samples.lmi(pencil.toArray(Matrix[]::new)));
    assertTrue(ChordalSplit.of(dense).isEmpty());
    return Samples.solve(dense).objective();
  }

  private static void assertOverlaps(Problem problem) {
    assertTrue(
        ChordalSplit.of(problem).orElseThrow().problem().variableCount() > problem.variableCount());
  }

  private static double[] adjoint(Problem problem, Dual dual) {
    double[] adjoint = new double[problem.variableCount()];
    problem.constraints().get(0).function().addAdjoint(1, dual.dense(), adjoint);
    return adjoint;
  }

  @ParameterizedTest
  @EnumSource(SparseSamples.Shape.class)
  void theOptimumIsThatOfTheUnsplitProblem(SparseSamples.Shape shape) {
    Problem problem = SparseSamples.leastSum(ORDER, cut(shape, ORDER));
    assertOverlaps(problem);
    double expected = unsplitOptimum(problem);
    Result result = Samples.solve(problem);
    assertEquals(Status.OPTIMAL, result.status(), result.message());
    assertEquals(expected, result.objective(), 3e-8 * expected);
    AffineMap function = problem.constraints().get(0).function();
    Dual dual = result.duals().get(0);
    assertArrayEquals(problem.cost(), adjoint(problem, dual), 1e-8);
    assertEquals(expected, -function.constantDot(dual.dense()), 3e-8 * expected);
    assertTrue(Eigen.smallest(dual.dense()) > -1e-12);
    assertEquals(Eigen.smallest(function.value(result.x())), result.margins()[0], 1e-11);
  }

  @ParameterizedTest
  @EnumSource(SparseSamples.Shape.class)
  void aBudgetBelowTheOptimumIsProvedInfeasible(SparseSamples.Shape shape) {
    Constraint cut = cut(shape, ORDER);
    double[] budget = Vectors.filled(ORDER + 1, -1);
    budget[0] = 0.9 * Samples.solve(SparseSamples.leastSum(ORDER, cut)).objective();
    Problem problem =
        SparseSamples.leastSum(
            ORDER, cut, Samples.rows(Constraint.Entrywise.Kind.NONNEGATIVE, budget));
    Result result = Samples.solve(problem);
    assertEquals(Status.INFEASIBLE, result.status(), result.message());
    double price = result.multipliers().get(0).get(0, 0);
    Dual dual = result.duals().get(0);
    assertArrayEquals(Vectors.filled(ORDER, price), adjoint(problem, dual), 1e-12 * price);
    assertTrue(cut.function().constantDot(dual.dense()) + price * budget[0] < 0);
  }

  @ParameterizedTest
  @EnumSource(SparseSamples.Shape.class)
  void aFewRowsThatCannotHoldAreProvedInfeasible(SparseSamples.Shape shape) {
    Constraint negative =
        Samples.rows(Constraint.Entrywise.Kind.NONNEGATIVE, new double[] {-1, -1, -1});
    Result result = Samples.solve(SparseSamples.leastSum(ORDER, cut(shape, ORDER), negative));
    assertEquals(Status.INFEASIBLE, result.status(), result.message());
  }

  @ParameterizedTest
  @EnumSource(SparseSamples.Shape.class)
  void aRayComesBackInTheUsersVariables(SparseSamples.Shape shape) {
    double[] cost = Vectors.of(ORDER, k -> k == 7 ? -1 : 1);
    Result result =
        Samples.solve(new Problem(ORDER, new Objective.Linear(cost), List.of(cut(shape, ORDER))));
    assertEquals(Status.UNBOUNDED, result.status(), result.message());
    assertEquals(ORDER, result.x().length);
    assertTrue(Vectors.dot(cost, result.x()) < 0 && Vectors.min(result.x()) >= 0);
  }

  @Test
  void aStrictInequalityStaysStrictInEveryPart() {
    Problem problem =
        SparseSamples.leastSum(
            ORDER, lmi(sparse.cut(sparse.graph(SparseSamples.Shape.SCATTERED, ORDER)), true));
    assertOverlaps(problem);
    List<Constraint> parts = ChordalSplit.of(problem).orElseThrow().problem().constraints();
    assertTrue(parts.stream().anyMatch(part -> part.function().size() == 1));
    assertTrue(parts.stream().allMatch(Constraint::isStrict));
    Result result = Samples.solve(problem);
    assertEquals(Status.OPTIMAL, result.status(), result.message());
    assertTrue(Eigen.smallest(problem.constraints().get(0).function().value(result.x())) > 0);
  }

  @Test
  void sparseProductTermsAreSplitAndDenseOnesAreNot() {
    Matrix a =
        Matrix.of(
            ORDER,
            ORDER,
            (i, j) -> i == j ? -2 : Math.abs(i - j) <= 2 ? 0.3 * Math.sin(i + 2.0 * j) : 0);
    MatrixVariable diagonal =
        MatrixVariable.ofPattern(
            ORDER,
            ORDER,
            IntStream.range(0, ORDER * ORDER)
                .map(e -> e % (ORDER + 1) == 0 ? 1 + e / ORDER : 0)
                .toArray());
    FunctionBuilder builder =
        Samples.lyapunov(a, diagonal)
            .add(FunctionBuilder.CONSTANT, 0, 0, Matrix.identity(ORDER).scale(-1));
    Problem problem = SparseSamples.leastSum(ORDER, lmi(builder, false));
    assertOverlaps(problem);
    double expected = unsplitOptimum(problem);
    assertEquals(expected, Samples.solve(problem).objective(), 3e-8 * expected);
    Constraint full = lmi(Samples.lyapunov(a, MatrixVariable.symmetric(ORDER, 0)), false);
    assertTrue(ChordalSplit.of(SparseSamples.leastSum(ORDER * (ORDER + 1) / 2, full)).isEmpty());
  }

  /** Each new matrix counts as work, so the limit rules out one of the LMI's order. */
  @Test
  void everyKindOfAnswerIsCheckedWithoutADenseMatrix() {
    int order = 6000;
    Problem problem = sparse.bandedLyapunov(order, /* strict= */ true);
    Result result = Samples.solve(problem);
    assertTrue(result.margins()[0] > 0 && result.duals().get(0).matrix().columns() <= 16);
    assertCheaplyChecked(Status.OPTIMAL, problem, new Candidate.Point(result.x(), result.duals()));

    Problem growing =
        new Problem(order, new Objective.Linear(Vectors.filled(order, -1)), problem.constraints());
    assertCheaplyChecked(
        Status.UNBOUNDED, growing, new Candidate.Ray(Samples.solve(growing).x(), result.x()));

    Constraint negative =
        Samples.rows(Constraint.Entrywise.Kind.NONNEGATIVE, new double[] {-1, -1});
    Result proof =
        Samples.solve(SparseSamples.leastSum(order, problem.constraints().get(0), negative));
    assertEquals(Status.INFEASIBLE, proof.status(), proof.message());
    assertTrue(proof.duals().get(0).matrix().columns() <= 16);
  }

  private static void assertCheaplyChecked(Status expected, Problem problem, Candidate candidate) {
    Certifier certifier = new Certifier(problem, Scaling.of(problem), 1e-8);
    assertEquals(
        Optional.of(expected),
        Checkpoint.within(
            Math.pow(problem.variableCount(), 2) / 2, () -> certifier.check(candidate).status()));
  }

  @Test
  void theCorrectionRemovesASmallDualResidual() {
    Problem problem = sparse.bandedLyapunov(ORDER, /* strict= */ false);
    AffineFunction function = (AffineFunction) problem.constraints().get(0).function();
    Matrix exact = Samples.solve(problem).duals().get(0).matrix();
    Dual noisy = Dual.ofFactor(exact.plus(1e-7, samples.matrix(ORDER, exact.columns())));
    Dual corrected =
        DualRepair.ofFactors(problem, Scaling.of(problem), List.of(noisy), Map.of(0, function))
            .get(0);
    assertArrayEquals(problem.cost(), adjoint(problem, corrected), 1e-10);
    Samples.assertClose(exact, corrected.matrix(), 1e-6);
  }

  @Test
  void aLongBandOrArrowIsSplitIntoSmallBlocksInLinearWork() {
    int order = 20_000;
    for (SparseSamples.Shape shape : List.of(SparseSamples.Shape.BAND, SparseSamples.Shape.ARROW)) {
      Problem problem = SparseSamples.leastSum(order, cut(shape, order));
      Problem split =
          Checkpoint.within(5000.0 * order, () -> ChordalSplit.of(problem))
              .orElseThrow()
              .orElseThrow()
              .problem();
      for (Constraint block : split.constraints()) {
        assertTrue(block.function().size() <= 16);
        assertTrue(((AffineFunction) block.function()).coefficients().size() <= 30);
      }
      assertTrue(ChordalSplit.ofComponents(problem).isEmpty());
    }
  }
}

package org.eigenbridge.solvers.verify;

import static org.eigenbridge.solvers.problem.Constraint.Entrywise.Kind.NONNEGATIVE;
import static org.eigenbridge.solvers.problem.Constraint.Entrywise.Kind.ZERO;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.stream.Stream;
import org.eigenbridge.solvers.Samples;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.problem.AffineFunction;
import org.eigenbridge.solvers.problem.Candidate;
import org.eigenbridge.solvers.problem.Constraint;
import org.eigenbridge.solvers.problem.Dual;
import org.eigenbridge.solvers.problem.LinearMap;
import org.eigenbridge.solvers.problem.Objective;
import org.eigenbridge.solvers.problem.Problem;
import org.eigenbridge.solvers.problem.Quadratic;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Candidates made by hand, most of them wrong. A row lists its constant and then its coefficients.
 */
class VerifierTest {
  private static double[] row(double... entries) {
    return entries;
  }

  private static Problem least(double[] cost, double constant, Constraint... constraints) {
    return new Problem(
        cost.length, new Objective.Linear(cost, constant, false), List.of(constraints));
  }

  private static Candidate.Point point(double[] x, Matrix... duals) {
    return new Candidate.Point(x, Stream.of(duals).map(Dual::of).toList());
  }

  private static Verdict check(Problem problem, double[] x, Matrix... duals) {
    return new Verifier(problem, 1e-8).check(point(x, duals));
  }

  private static Status feasibility(double[] x, Constraint... constraints) {
    return check(new Problem(x.length, new Objective.Feasibility(), List.of(constraints)), x)
        .status();
  }

  /** Minimise x subject to x >= level. */
  private static Status above(double level, double x, double dual) {
    return check(
            least(row(1), 0, Samples.lmi(Matrix.diagonal(-level), Matrix.diagonal(1))),
            row(x),
            Matrix.diagonal(dual))
        .status();
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-30, 1e-9, 1, 1e9, 1e30})
  void accuracyIsRelativeAtEveryScale(double level) {
    assertEquals(Status.OPTIMAL, above(level, level * (1 + 1e-9), 1));
    assertEquals(Status.INACCURATE, above(level, level * (1 + 1e-6), 1));
    assertEquals(Status.INACCURATE, above(level, level * (1 - 1e-6), 1 - 1e-6));
    assertEquals(Status.INACCURATE, above(level, level * (1 + 1e-6), 1 + 1e-6));
    assertEquals(Status.INACCURATE, above(level, 2 * level, 1));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e9, 1e30})
  void aLooseBoundLoosensNothing(double most) {
    assertEquals(
        Status.INACCURATE,
        feasibility(row(0.5), Samples.rows(NONNEGATIVE, row(-1, 1), row(most, -1))));
    Constraint both = Samples.lmi(Matrix.diagonal(-1, most), Matrix.diagonal(1, -1));
    assertEquals(Status.INACCURATE, feasibility(row(0.999), both));
    assertEquals(Status.FEASIBLE, feasibility(row(1), both));
  }

  @Test
  void tinyDataEarnNoTolerance() {
    assertEquals(
        Status.INACCURATE,
        feasibility(row(0), Samples.rows(NONNEGATIVE, row(-1e-12, 1), row(0, -1))));
    assertEquals(Status.INACCURATE, feasibility(row(0.5), Samples.rows(ZERO, row(-1e-12, 1e-12))));
    Matrix swap = Matrix.ofRows(row(0, 1), row(1, 0));
    assertEquals(
        Status.INACCURATE, feasibility(row(1e12), Samples.lmi(swap, Matrix.diagonal(1, 0))));
  }

  @Test
  void aSmallRowOfAConeHidesNoViolation() {
    // x^2 <= y.
    Constraint square =
        new Constraint.SecondOrder(
            "x",
            (LinearMap) Samples.rows(ZERO, row(1, 0, 1), row(-1, 0, 1), row(0, 2, 0)).function());
    assertEquals(Status.INACCURATE, feasibility(row(3e-5, 1e-12), square));
    assertEquals(Status.FEASIBLE, feasibility(row(3e-5, 1e-9), square));
  }

  @Test
  void aSmallOptimumThatIsClearlyNotZeroNeedsItsDigits() {
    Problem problem = least(row(1), -1, Samples.rows(NONNEGATIVE, row(-1 - 1e-10, 1)));
    assertEquals(Status.INACCURATE, check(problem, row(1 + 1.001e-10), Matrix.vector(1)).status());
  }

  @Test
  void neitherAnOffsetNorAHugePointEarnsAny() {
    assertEquals(
        Status.INACCURATE,
        feasibility(row(1e9 + 0.5), Samples.rows(NONNEGATIVE, row(-1e9 - 1, 1), row(1e9, -1))));
    Constraint apart = Samples.rows(NONNEGATIVE, row(-1, 1, -1), row(0, -1, 1));
    assertEquals(Status.INACCURATE, feasibility(row(1e17, 1e17), apart));
    assertEquals(Status.FEASIBLE, feasibility(row(1e17, 1e17), Samples.rows(ZERO, row(0, 1, -1))));
  }

  @Test
  void aFarPointThatComesEverNearerIsNotFeasible() {
    // [x 1; 1 0] in a turned basis, whose least eigenvalue is about -1 / x.
    Constraint turned = Samples.lmi(Matrix.diagonal(1, -1), Matrix.ofRows(row(1, 1), row(1, 1)));
    for (double x = 1e6; x < 1e20; x *= 10) {
      assertEquals(Status.INACCURATE, feasibility(row(x), turned), "at " + x);
    }
  }

  @Test
  void roundedDataMustLeaveMoreRoomThanTheirRounding() {
    Matrix nearlySingular = Matrix.ofRows(row(1, 1), row(1, 1 + Math.ulp(1.0)));
    Problem problem =
        new Problem(
            1,
            new Objective.Feasibility(),
            List.of(Samples.lmi(Matrix.diagonal(-1, -1), nearlySingular)));
    assertEquals(Status.FEASIBLE, check(problem, row(1e17)).status());
    assertEquals(
        Status.INACCURATE, check(problem.withData(Problem.Data.ROUNDED), row(1e17)).status());
  }

  @Test
  void theConstantCountsInTheGap() {
    Problem late = least(row(1), -1.7e9, Samples.rows(NONNEGATIVE, row(-1.7e9 - 1, 1)));
    Verdict wrong = check(late, row(1.7e9 + 4), Matrix.vector(1));
    assertEquals(Status.INACCURATE, wrong.status());
    assertEquals(1, wrong.bound(), 1e-5);
    assertEquals(3.0 / 5, wrong.error(), 1e-6);
    assertEquals(Status.OPTIMAL, check(late, row(1.7e9 + 1), Matrix.vector(1)).status());
  }

  @Test
  void aHugePointDoesNotHideADualResidual() {
    // The first column's sum 1 + 2^-60 - 1 is 0 in double, and x makes the lost part 1e-6.
    double huge = Math.pow(2, 40);
    Problem problem =
        least(
            row(0, 1),
            0,
            Samples.rows(
                NONNEGATIVE, row(-huge, 1, 0), row(0, 1, 0), row(huge, -1, 0), row(-1, 0, 1)));
    assertEquals(
        Status.INACCURATE,
        check(problem, row(huge, 1), Matrix.vector(1, Math.pow(2, -60), 1, 1)).status());
    assertEquals(Status.OPTIMAL, check(problem, row(huge, 1), Matrix.vector(1, 0, 1, 1)).status());
  }

  @Test
  void aVariableInTinyUnitsKeepsItsEquation() {
    // t >= 1 - 1e-12 y for y from 0 to 1e15: the least t is -999.
    Problem problem =
        least(
            row(1, 0),
            0,
            Samples.rows(NONNEGATIVE, row(-1, 1, 1e-12), row(0, 0, 1), row(1e15, 0, -1)));
    Verdict verdict = check(problem, row(1, 0), Matrix.vector(1, 0, 0));
    assertEquals(Status.INACCURATE, verdict.status());
    assertTrue(Double.isNaN(verdict.bound()));
    assertEquals(
        Status.OPTIMAL, check(problem, row(-999, 1e15), Matrix.vector(1, 0, 1e-12)).status());
  }

  @Test
  void hugeDualsEarnNoTolerance() {
    // x = y as two rows. Their duals cancel but for the cost of x, which is left as the residual.
    Problem problem =
        least(
            row(-1, 0), 1, Samples.rows(NONNEGATIVE, row(0, 1, -1), row(0, -1, 1), row(5, -1, 0)));
    assertEquals(
        Status.INACCURATE, check(problem, row(0, 0), Matrix.vector(1e12, 1e12, 0)).status());
  }

  @Test
  void aDualOutsideItsConeProvesNothing() {
    Problem problem = least(row(1), 0, Samples.rows(NONNEGATIVE, row(-1, 1), row(3, -1)));
    Verdict verdict = check(problem, row(3), Matrix.vector(0, -1));
    assertEquals(Status.INACCURATE, verdict.status());
    assertTrue(Double.isNaN(verdict.bound()));
  }

  @Test
  void zeroIsToldFromATinyOptimum() {
    // [1 s; s q] >= 0 makes the least q the square of s.
    DoubleFunction<Status> claim =
        state ->
            check(
                    least(
                        row(1),
                        0,
                        Samples.lmi(
                            Matrix.ofRows(row(1, state), row(state, 0)), Matrix.diagonal(0, 1))),
                    row(1e-14),
                    Matrix.diagonal(0, 1))
                .status();
    assertEquals(Status.OPTIMAL, claim.apply(0));
    assertEquals(Status.INACCURATE, claim.apply(1e-9));
  }

  @Test
  void theTestOfThetaGivesABoundWhereDualsCanBeMended() {
    Problem problem = least(row(1), 0, Samples.lmi(Matrix.diagonal(-2, -1), Matrix.identity(2)));
    Verifier verifier = new Verifier(problem, 1e-8);
    Candidate.Point rough = point(row(3), Matrix.diagonal(0.75, 0.375));
    assertTrue(Double.isNaN(verifier.check(rough).bound()));
    assertEquals(1.75, verifier.check(rough, List.of(Matrix.diagonal(0, -0.125))).bound(), 1e-14);
    // The first leaves a residual, and the second leaves the cone and would prove 2.125.
    assertEquals(
        Status.FAILED, verifier.check(rough, List.of(Matrix.diagonal(0, -0.125 + 1e-10))).status());
    assertEquals(
        Status.FAILED, verifier.check(rough, List.of(Matrix.diagonal(0.375, -0.5))).status());
  }

  @Test
  void itSeesTheQuadraticThatARootStandsFor() {
    // The root has lost the weight 1e-5 of y, so y = 1e4 looks best, with -200 for the true 800.
    LinearMap root = LinearMap.ofRow(row(1, 0), 0);
    Quadratic stated =
        new Quadratic(
            LinearMap.ofDiagonal(row(1, 1)), Optional.of(LinearMap.ofDiagonal(row(1, 2e-5))));
    Function<Optional<Quadratic>, Verdict> claim =
        quadratic ->
            check(
                least(
                    row(0, -0.02),
                    0,
                    new Constraint.Squares("Q", root, quadratic),
                    Samples.rows(NONNEGATIVE, row(1e4, 0, -1))),
                row(0, 1e4),
                Matrix.vector(0),
                Matrix.vector(0.02));
    assertEquals(Status.OPTIMAL, claim.apply(Optional.empty()).status());
    assertEquals(Status.INACCURATE, claim.apply(Optional.of(stated)).status());
    assertEquals(800, claim.apply(Optional.of(stated)).objective(), 1e-9);
  }

  @Test
  void itSeesTheQuadraticInAConstraint() {
    // |(t - 1, 2 x)| <= t + 1 stands for x^2 + 1e-5 y^2 <= t.
    LinearMap cone =
        (LinearMap)
            Samples.rows(ZERO, row(1, 0, 0, 1), row(-1, 0, 0, 1), row(0, 2, 0, 0)).function();
    Quadratic stated =
        new Quadratic(
                LinearMap.ofDiagonal(row(1, 1)), Optional.of(LinearMap.ofDiagonal(row(1, 1e-5))))
            .times(4);
    Constraint bound = new Constraint.SecondOrder("Q", cone, Optional.of(stated));
    assertEquals(Status.INACCURATE, feasibility(row(1, 1000, 10.99), bound));
    assertEquals(Status.FEASIBLE, feasibility(row(1, 1000, 11.01), bound));
  }

  @Test
  void aStrictInequalityHoldsByItself() {
    Constraint positive =
        new Constraint.MatrixInequality(
            "P", AffineFunction.of(List.of(Matrix.diagonal(0, 0), Matrix.diagonal(1, 1))), true);
    assertEquals(Status.INACCURATE, feasibility(row(0), positive));
    assertEquals(Status.FEASIBLE, feasibility(row(1e-20), positive));
    Constraint aboveOne =
        new Constraint.MatrixInequality(
            "x", AffineFunction.of(List.of(Matrix.diagonal(-1), Matrix.diagonal(1))), true);
    for (double excess = 1e-15; excess < 1e-7; excess *= 10) {
      assertEquals(
          Status.INACCURATE,
          feasibility(row(1 + excess), aboveOne, Samples.rows(ZERO, row(-1, 1))),
          "at " + excess);
    }
  }
}

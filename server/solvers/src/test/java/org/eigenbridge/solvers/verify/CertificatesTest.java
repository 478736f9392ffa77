package org.eigenbridge.solvers.verify;

import static org.eigenbridge.solvers.problem.Constraint.Entrywise.Kind.NONNEGATIVE;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.eigenbridge.solvers.Samples;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.problem.AffineFunction;
import org.eigenbridge.solvers.problem.Constraint;
import org.eigenbridge.solvers.problem.Dual;
import org.eigenbridge.solvers.problem.LinearMap;
import org.eigenbridge.solvers.problem.Objective;
import org.eigenbridge.solvers.problem.Problem;
import org.eigenbridge.solvers.problem.Quadratic;
import org.junit.jupiter.api.Test;

/** Certificates made by hand, most of them wrong. */
class CertificatesTest {
  private static double[] row(double... entries) {
    return entries;
  }

  private static Status infeasibility(Problem.Data data, Constraint constraint, Dual dual) {
    Problem problem =
        new Problem(2, new Objective.Feasibility(), List.of(constraint)).withData(data);
    return new Verifier(problem, 1e-8).checkInfeasibility(List.of(dual)).status();
  }

  private static Status ofRows(Matrix dual, double[]... rows) {
    return infeasibility(Problem.Data.ROUNDED, Samples.rows(NONNEGATIVE, rows), Dual.of(dual));
  }

  @Test
  void rowsMustCancelExactlyWithWeightsThatAreNotNegative() {
    assertEquals(Status.INFEASIBLE, ofRows(Matrix.vector(1, 1), row(-1, 1, -1), row(0, -1, 1)));
    assertEquals(
        Status.FAILED, ofRows(Matrix.vector(1, 1), row(-1, 1, -1), row(0, Math.nextUp(-1.0), 1)));
    assertEquals(Status.FAILED, ofRows(Matrix.vector(1, -1), row(-1, 1, -1), row(0, 1, -1)));
    assertEquals(Status.FAILED, ofRows(Matrix.vector(1, 1), row(-1, 1, -1), row(1, -1, 1)));
    assertEquals(Status.FAILED, ofRows(Matrix.vector(0, 0), row(-1, 1, -1), row(0, -1, 1)));
  }

  @Test
  void onlyAProblemThatSaysSoIsHeldToTheStandardOfRoundedData() {
    // (1, -1) is a null vector of the coefficient, but for its last digit.
    Constraint lmi =
        Samples.lmi(Matrix.diagonal(-1, -1), Matrix.ofRows(row(1, 1), row(1, Math.nextUp(1.0))));
    Dual dual = Dual.ofFactor(Matrix.vector(1, -1));
    assertEquals(Status.FAILED, infeasibility(Problem.Data.EXACT, lmi, dual));
    assertEquals(Status.INFEASIBLE, infeasibility(Problem.Data.ROUNDED, lmi, dual));
  }

  @Test
  void aMatrixThatIsNoFactorCountsForNothing() {
    Constraint lmi = Samples.lmi(Matrix.diagonal(0, 1), Matrix.identity(2));
    assertEquals(
        Status.FAILED, infeasibility(Problem.Data.EXACT, lmi, Dual.of(Matrix.diagonal(1, -1))));
  }

  @Test
  void aSumOfZeroNeedsARealWeightOnAStrictInequality() {
    BiFunction<Double, Double, Status> claim =
        (level, weight) -> {
          Constraint above =
              new Constraint.MatrixInequality(
                  "x",
                  AffineFunction.of(List.of(Matrix.diagonal(-level), Matrix.diagonal(1))),
                  true);
          Problem problem =
              new Problem(
                  1,
                  new Objective.Feasibility(),
                  List.of(above, Samples.rows(NONNEGATIVE, row(-7, 1), row(7, -1))));
          return new Verifier(problem, 1e-8)
              .checkInfeasibility(
                  List.of(
                      Dual.ofFactor(Matrix.vector(weight)),
                      Dual.of(Matrix.vector(1, 1 + weight * weight))))
              .status();
        };
    assertEquals(Status.INFEASIBLE, claim.apply(7.0, 1.0));
    assertEquals(Status.FAILED, claim.apply(5.0, 1.0));
    assertEquals(Status.FAILED, claim.apply(5.0, 1e-25));
  }

  @Test
  void aRayNeedsDescentItsTrueChangesAndAFeasiblePoint() {
    Problem problem =
        new Problem(
            2,
            new Objective.Linear(row(-1, 0)),
            List.of(Samples.rows(NONNEGATIVE, row(-1, -1, 1), row(0, 1, 0))));
    Verifier verifier = new Verifier(problem, 1e-8);
    BiFunction<Matrix, Matrix, Verdict> claim =
        (direction, change) -> verifier.checkRay(direction, Map.of(0, Dual.of(change)));
    Verdict ray = claim.apply(Matrix.vector(1, 1), Matrix.vector(0, 1));
    assertEquals(Status.UNBOUNDED, verifier.withPoint(ray, row(0, 1)).status());
    assertEquals(Status.INACCURATE, verifier.withPoint(ray, row(0, 0)).status());
    assertEquals(
        Status.FAILED,
        claim.apply(Matrix.vector(1, Math.nextDown(1.0)), Matrix.vector(0, 1)).status());
    assertEquals(Status.FAILED, claim.apply(Matrix.vector(1, 0), Matrix.vector(-1, 1)).status());
    assertEquals(Status.FAILED, claim.apply(Matrix.vector(0, 1), Matrix.vector(1, 0)).status());
    assertEquals(Status.FAILED, verifier.checkRay(Matrix.vector(1, 1), Map.of()).status());
  }

  @Test
  void aRayMustBeFlatForTheQuadraticItself() {
    LinearMap root = LinearMap.ofRow(row(1, 0), 0);
    Function<Double, Status> claim =
        ridge -> {
          Quadratic stated =
              new Quadratic(
                  LinearMap.ofDiagonal(row(1, 1)),
                  Optional.of(LinearMap.ofDiagonal(row(1, ridge))));
          Problem problem =
              new Problem(
                  2,
                  new Objective.Linear(row(0, -1)),
                  List.of(new Constraint.Squares("Q", root, Optional.of(stated))));
          Verifier verifier = new Verifier(problem, 1e-8);
          return verifier
              .withPoint(verifier.checkRay(Matrix.vector(0, 1), Map.of()), row(0, 0))
              .status();
        };
    assertEquals(Status.UNBOUNDED, claim.apply(0.0));
    assertEquals(Status.FAILED, claim.apply(1e-20));
  }
}

package org.eigenbridge.solvers.verify;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import org.eigenbridge.solvers.Samples;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.problem.AffineFunction;
import org.eigenbridge.solvers.problem.Candidate;
import org.eigenbridge.solvers.problem.Constraint;
import org.eigenbridge.solvers.problem.Dual;
import org.eigenbridge.solvers.problem.Objective;
import org.eigenbridge.solvers.problem.Problem;
import org.eigenbridge.solvers.problem.Scaling;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class VerifierTest {
  /** Minimise x subject to x >= level. */
  private static Verdict check(double level, double x, double dual) {
    Problem problem =
        new Problem(
            1,
            new Objective.Linear(new double[] {1}),
            List.of(Samples.lmi(Matrix.diagonal(-level), Matrix.diagonal(1))));
    return new Verifier(problem, Scaling.of(problem), 1e-8)
        .check(new Candidate.Point(new double[] {x}, List.of(Dual.of(Matrix.diagonal(dual)))));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-9, 1, 1e9})
  void accuracyIsRelativeAtEveryScale(double level) {
    assertEquals(Status.OPTIMAL, check(level, level * (1 + 1e-9), 1).status());
    assertEquals(Status.INACCURATE, check(level, level * (1 + 1e-6), 1).status());
    assertEquals(Status.INACCURATE, check(level, level * (1 - 1e-6), 1 - 1e-6).status());
    assertEquals(Status.INACCURATE, check(level, level * (1 + 1e-6), 1 + 1e-6).status());
  }

  @Test
  void aHugePointDoesNotHideItsComplementarity() {
    // The first column's sum 1 + 2^-60 - 1 is 0 in double, and x makes the lost part 1e-6.
    double tiny = Math.pow(2, -60);
    double huge = Math.pow(2, 40);
    Problem problem =
        new Problem(
            2,
            new Objective.Linear(new double[] {0, 1}),
            List.of(
                Samples.rows(
                    Constraint.Entrywise.Kind.NONNEGATIVE,
                    new double[] {-huge, 1, 0},
                    new double[] {0, 1, 0},
                    new double[] {huge, -1, 0},
                    new double[] {-1, 0, 1})));
    Candidate.Point point =
        new Candidate.Point(new double[] {huge, 1}, List.of(Dual.of(Matrix.vector(1, tiny, 1, 1))));
    assertEquals(
        tiny * huge, Pairing.precise(problem, Scaling.identity(problem), point).orElseThrow());
    assertEquals(
        Status.INACCURATE,
        new Verifier(problem, Scaling.identity(problem), 1e-8).check(point).status());
  }

  @Test
  void zeroIsNotStrictlyPositive() {
    Problem problem =
        new Problem(
            1,
            new Objective.Feasibility(),
            List.of(
                new Constraint.MatrixInequality(
                    "P",
                    AffineFunction.of(List.of(Matrix.diagonal(0, 0), Matrix.diagonal(1, 1))),
                    true)));
    Verifier verifier = new Verifier(problem, Scaling.of(problem), 1e-8);
    assertEquals(
        Status.INACCURATE,
        verifier.check(new Candidate.Point(new double[] {0}, List.of())).status());
    assertEquals(
        Status.FEASIBLE,
        verifier.check(new Candidate.Point(new double[] {1e-20}, List.of())).status());
  }

  @Test
  void aLargeSolutionIsNoInfeasibility() {
    // x >= y + 1 and y >= (1 - 1e-9) x hold from x = 1e9 on.
    Problem problem =
        new Problem(
            2,
            new Objective.Feasibility(),
            List.of(
                Samples.rows(
                    Constraint.Entrywise.Kind.NONNEGATIVE,
                    new double[] {-1, 1, -1},
                    new double[] {0, 1e-9 - 1, 1})));
    Candidate almost = new Candidate.Infeasibility(List.of(Dual.of(Matrix.vector(1, 1))));
    assertEquals(
        Status.FAILED, new Verifier(problem, Scaling.of(problem), 1e-8).check(almost).status());
  }
}

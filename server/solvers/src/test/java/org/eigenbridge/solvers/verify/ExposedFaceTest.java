package org.eigenbridge.solvers.verify;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.Optional;
import org.eigenbridge.solvers.Samples;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.problem.Candidate;
import org.eigenbridge.solvers.problem.Constraint;
import org.eigenbridge.solvers.problem.Dual;
import org.eigenbridge.solvers.problem.Objective;
import org.eigenbridge.solvers.problem.Problem;
import org.junit.jupiter.api.Test;

class ExposedFaceTest {
  /** The claim that x = 0 is least subject to [corner x; x last] >= 0. */
  private static Status claim(double corner, double last, List<List<Dual>> exposing) {
    Matrix swap = new Matrix(2, 2, new double[] {0, 1, 1, 0});
    Problem problem =
        new Problem(
            1,
            new Objective.Linear(new double[] {1}),
            List.of(Samples.lmi(Matrix.diagonal(corner, last), swap)));
    return new Verifier(problem, 1e-8)
        .check(
            new Candidate.Point(
                new double[1],
                List.of(Dual.of(swap.times(0.5))),
                Optional.empty(),
                Double.NaN,
                exposing))
        .status();
  }

  private static List<List<Dual>> diagonal(double... entries) {
    return List.of(List.of(Dual.of(Matrix.diagonal(entries))));
  }

  @Test
  void onlyATrueExposingDualExcusesAnIndefiniteOne() {
    assertEquals(Status.OPTIMAL, claim(0, 1, diagonal(1, 0)));
    assertEquals(Status.INACCURATE, claim(0, 1, List.of()));
    assertEquals(Status.FAILED, claim(1e-30, 1, diagonal(1, 0)));
    assertEquals(Status.FAILED, claim(1, 1, diagonal(1, -1)));
    assertEquals(Status.FAILED, claim(0, 1, diagonal(0, 0)));
  }

  @Test
  void aTraceOfWeightExposesNothing() {
    // x = 7 as two rows. The third, x >= 5, is far from binding.
    Problem problem =
        new Problem(
            1,
            new Objective.Feasibility(),
            List.of(
                Samples.rows(
                    Constraint.Entrywise.Kind.NONNEGATIVE,
                    new double[] {-7, 1},
                    new double[] {7, -1},
                    new double[] {-5, 1})));
    ExposedFace face =
        ExposedFace.of(problem, List.of(List.of(Dual.of(Matrix.vector(1, 1, 1e-20)))))
            .orElseThrow();
    Samples.assertClose(Matrix.vector(0, 0, 1), face.span(0).orElseThrow(), 0);
  }
}

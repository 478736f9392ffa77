package org.eigenbridge.solvers.pipeline;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.eigenbridge.solvers.Samples;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.linalg.Vectors;
import org.eigenbridge.solvers.problem.AffineFunction;
import org.eigenbridge.solvers.problem.Constraint;
import org.eigenbridge.solvers.problem.FunctionBuilder;
import org.eigenbridge.solvers.problem.MatrixVariable;
import org.eigenbridge.solvers.problem.Objective;
import org.eigenbridge.solvers.problem.Problem;
import org.eigenbridge.solvers.progress.Method;
import org.eigenbridge.solvers.verify.Status;
import org.junit.jupiter.api.Test;

class MemoryTest {
  private final Samples samples = new Samples(4);

  /** The max-cut bound of an even cycle, which is twice its length. */
  private static Problem cycle(int order) {
    FunctionBuilder slack = new FunctionBuilder("cut", order, order);
    for (int i = 0; i < order; i++) {
      slack.addSymmetric(i, i, i, 1);
      slack.addSymmetric(FunctionBuilder.CONSTANT, i, (i + 1) % order, 1);
    }
    return new Problem(
        order,
        new Objective.Linear(Vectors.filled(order, 1)),
        List.of(new Constraint.MatrixInequality("cut", slack.symmetric(), false)));
  }

  @Test
  void theInteriorPointMethodNeedsItsSchurComplementOnAndOffTheHeap() {
    assertTrue(Memory.of(cycle(400), Options.defaults()).work() > 2 * 8 * 400 * 400);
    assertTrue(
        Memory.of(
                    cycle(400),
                    Options.defaults().withMethod(Method.INTERIOR_POINT).withMemoryLimit(1e7))
                .work()
            > 1e7);
  }

  @Test
  void underALimitAutoKeepsToTheLeanMethodThatWasEstimated() {
    Options tight = Options.defaults().withMemoryLimit(2.5e5).withTol(1e-15);
    assertTrue(Memory.of(cycle(40), tight).total() <= tight.memoryLimit());
    Result result = Samples.solve(cycle(40), tight);
    assertEquals("spectral-bundle", result.method());
    assertEquals(80, result.objective(), 1e-2);
  }

  @Test
  void aVariableThatCanBeEliminatedDoesNotCount() {
    int states = 60;
    int entries = states * (states + 1) / 2;
    MatrixVariable p = MatrixVariable.symmetric(states, 0);
    Matrix a = samples.matrix(states, states).scale(0.05).shift(-1);
    Matrix b = samples.matrix(states, 1);
    AffineFunction lmi =
        new FunctionBuilder("gain", states + 1, states + 1)
            .add(entries, states, states, Matrix.identity(1))
            .add(FunctionBuilder.CONSTANT, 0, 0, Matrix.identity(states).scale(-1))
            .addProduct(0, 0, -1, null, p, false, a)
            .addProduct(0, 0, -1, a.transpose(), p, false, null)
            .addProduct(0, states, -1, null, p, false, b)
            .addProduct(states, 0, -1, b.transpose(), p, false, null)
            .symmetric();
    Problem problem =
        new Problem(
            entries + 1,
            new Objective.Linear(Vectors.concatenate(new double[entries], 1)),
            List.of(new Constraint.MatrixInequality("gain", lmi, false)));
    Options tight = Options.defaults().withMemoryLimit(8.0 * entries * entries);
    assertTrue(Memory.of(problem, tight).total() < tight.memoryLimit() / 10);
    assertTrue(Memory.of(problem, tight.withKeepIterateX(true)).total() > tight.memoryLimit());
    assertEquals(Status.OPTIMAL, Samples.solve(problem, tight).status());
  }
}

package org.eigenbridge.solvers.verify;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.stream.IntStream;
import org.eigenbridge.solvers.Samples;
import org.eigenbridge.solvers.linalg.Cholesky;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.linalg.Vectors;
import org.eigenbridge.solvers.problem.AffineFunction;
import org.eigenbridge.solvers.problem.Constraint;
import org.eigenbridge.solvers.problem.FunctionBuilder;
import org.eigenbridge.solvers.problem.MatrixVariable;
import org.eigenbridge.solvers.problem.SymmetricEntries;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Integer data make these matrices singular in exact arithmetic, however their values round. */
class StrictnessTest {
  private static final int TRIALS = 12;

  private final Samples samples = new Samples(11);

  private Matrix singular(int order) {
    return samples.matrix(order - 1, order).map(entry -> Math.rint(8 * entry)).gram();
  }

  /** x_0 times the matrix, plus x_1 times the identity. */
  private static AffineFunction shifted(Matrix matrix) {
    return AffineFunction.of(List.of(matrix.times(0), matrix, Matrix.identity(matrix.rows())));
  }

  private static boolean proves(AffineFunction function, double... x) {
    return Strictness.proves(function, x, function.value(x));
  }

  private double weight() {
    return 0.5 + samples.random().nextDouble();
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3, 10, 50, 200})
  void singularAndIndefiniteMatricesAreNeverProved(int order) {
    int deceptive = 0;
    for (int trial = 0; trial < TRIALS; trial++) {
      AffineFunction function = shifted(singular(order));
      for (double shift : new double[] {0, -1e-30, -1e-15, -1e-9}) {
        double[] x = {weight(), shift};
        assertFalse(proves(function, x));
        deceptive += Cholesky.of(function.value(x)).isPresent() ? 1 : 0;
      }
    }
    assertTrue(deceptive > 0, "a plain factorization should be deceived by some");
  }

  /** The smaller margin is below the error bound in double from an order of 50 on. */
  @ParameterizedTest
  @ValueSource(ints = {2, 3, 10, 50, 200})
  void clearMarginsAreProvedInAnyUnits(int order) {
    Matrix matrix = singular(order);
    double[] units = Vectors.of(order, i -> Math.scalb(1.0, 40 * (i % 5 - 2)));
    for (double margin : new double[] {1e-3, 1e-13}) {
      assertTrue(proves(shifted(matrix), 1, margin * matrix.maxAbs()));
      assertTrue(proves(shifted(matrix).congruent(units), 1, margin * matrix.maxAbs()));
    }
    assertFalse(proves(shifted(matrix).congruent(units), weight(), 0));
  }

  @ParameterizedTest
  @ValueSource(ints = {100, 20_000})
  void aLongSumThatRoundsUpwardsIsNotProved(int length) {
    AffineFunction sum =
        AffineFunction.of(
            IntStream.rangeClosed(0, length + 2)
                .mapToObj(k -> Matrix.identity(2).scale(Math.min(k, 1)))
                .toList());
    // Beside the 1, each small term counts as a whole epsilon.
    double[] x = Vectors.filled(length + 2, 0.75 * Vectors.EPSILON);
    x[0] = 1;
    x[length + 1] = -1 - 0.75 * length * Vectors.EPSILON;
    assertTrue(Cholesky.of(sum.value(x)).isPresent());
    assertFalse(proves(sum, x));
    x[length + 1] += 1e-13;
    assertTrue(proves(sum, x));
  }

  @ParameterizedTest
  @ValueSource(ints = {3, 30})
  void aLyapunovInequalityWithAnIntegratorIsNeverProved(int order) {
    MatrixVariable p = MatrixVariable.symmetric(order, 0);
    for (int trial = 0; trial < TRIALS; trial++) {
      Matrix a = singular(order).scale(-1);
      double[] x = new double[order * (order + 1) / 2];
      p.addAdjoint(weight(), Matrix.identity(order), x);
      assertFalse(proves(Samples.lyapunov(a, p).symmetric(), x));
      assertTrue(proves(Samples.lyapunov(a.copy().shift(-1e-6), p).symmetric(), x));
    }
  }

  @Test
  void aSparseLaplacianIsProvedOnlyWithAShift() {
    int order = 200;
    for (int trial = 0; trial < TRIALS; trial++) {
      FunctionBuilder builder =
          new FunctionBuilder("Laplacian", order, order)
              .addSymmetric(1, SymmetricEntries.identity(order));
      for (int i = 1; i < order; i++) {
        int edge = 1 + samples.random().nextInt(99);
        builder
            .addSymmetric(0, i, i, edge)
            .addSymmetric(0, i - 1, i - 1, edge)
            .addSymmetric(0, i, i - 1, -edge);
      }
      AffineFunction function = builder.symmetric();
      for (double shift : new double[] {-1e-15, 0, 1e-9}) {
        Slack value =
            new Slack(
                new Constraint.MatrixInequality("L", function, true),
                new double[] {weight(), shift},
                false);
        assertTrue(value.sparse.isPresent());
        assertEquals(shift > 0, value.isProvedDefinite());
      }
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {Double.NaN, Double.POSITIVE_INFINITY, Double.MIN_VALUE})
  void valuesOutsideTheRangeOfTheBoundsAreNotProved(double x) {
    assertFalse(proves(shifted(Matrix.identity(3)), x, 0));
  }
}

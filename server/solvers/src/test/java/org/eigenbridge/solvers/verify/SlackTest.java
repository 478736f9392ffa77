package org.eigenbridge.solvers.verify;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.function.UnaryOperator;
import org.eigenbridge.solvers.Samples;
import org.eigenbridge.solvers.SparseSamples;
import org.eigenbridge.solvers.linalg.Eigen;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.linalg.PreciseMatrix;
import org.eigenbridge.solvers.linalg.Vectors;
import org.eigenbridge.solvers.problem.AffineMap;
import org.eigenbridge.solvers.problem.Constraint;
import org.eigenbridge.solvers.problem.Dual;
import org.eigenbridge.solvers.problem.FunctionBuilder;
import org.eigenbridge.solvers.problem.SampledGram;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The sparse checks against the dense ones. */
class SlackTest {
  private static final int ORDER = 300;

  private final Samples samples = new Samples(1);
  private final SparseSamples sparse = new SparseSamples(1);

  private Constraint cut(SparseSamples.Shape shape) {
    return new Constraint.MatrixInequality(
        "a sparse LMI", sparse.cut(sparse.graph(shape, ORDER)).symmetric(), true);
  }

  @ParameterizedTest
  @EnumSource(SparseSamples.Shape.class)
  void marginsAndShortfallsAreThoseOfTheDenseMatrix(SparseSamples.Shape shape) {
    Constraint lmi = cut(shape);
    double edge = -Eigen.smallest(lmi.function().constant());
    double[] units = Vectors.map(samples.vector(ORDER), Math::exp);
    for (double margin : new double[] {-50, -1e-3, -1e-9, 1e-9, 1e-3, 50}) {
      double[] x = Vectors.filled(ORDER, edge + margin);
      Slack slack = new Slack(lmi, x, false);
      assertTrue(slack.sparse.isPresent());
      assertEquals(margin, Margin.of(lmi, x, 1e-8), 2e-7 * Math.abs(margin) + 1e-12);
      assertEquals(margin > 0, slack.isProvedDefinite());
      double[] roots = Vectors.map(units, unit -> 1 / Math.sqrt(unit));
      double expected =
          Math.max(
              0,
              -Eigen.smallest(
                  lmi.function().value(x).withRowsScaled(roots).withColumnsScaled(roots)));
      assertEquals(1.05 * expected, slack.shortfall(slack.errors, units).share(), 0.051 * expected);
    }
  }

  @Test
  void aSingularLaplacianIsNeverProvedDefinite() {
    int order = 2000;
    for (int trial = 0; trial < 10; trial++) {
      FunctionBuilder builder = new FunctionBuilder("a path", order, order);
      for (int i = 1; i < order; i++) {
        builder
            .addSymmetric(i, i, i, 1)
            .addSymmetric(i, i - 1, i - 1, 1)
            .addSymmetric(i, i, i - 1, -1);
      }
      double[] x = Vectors.map(samples.vector(order), Math::exp);
      Constraint path = new Constraint.MatrixInequality("a path", builder.symmetric(), false);
      assertFalse(new Slack(path, x, false).isProvedDefinite());
      assertEquals(0, Margin.of(path, x, 1e-8));
    }
  }

  @Test
  void theZeroMatrixHasNoViolation() {
    Constraint zero =
        new Constraint.MatrixInequality(
            "zero", new FunctionBuilder("zero", ORDER, ORDER).symmetric(), false);
    Slack slack = new Slack(zero, new double[0], false);
    assertEquals(0, Margin.of(zero, new double[0], 1e-8));
    assertEquals(0, slack.shortfall(slack.errors, slack.units(1e-8)).share(), 1e-14);
  }

  @Test
  void samplesPairWithTheirMapAsTheWholeProductDoes() {
    AffineMap function = cut(SparseSamples.Shape.GRID).function();
    Matrix a = samples.matrix(ORDER, 4);
    Matrix b = samples.matrix(ORDER, 4);
    double[] x = samples.vector(ORDER);
    SampledGram gram = SampledGram.of(function, Dual.ofFactor(a)).orElseThrow();
    Matrix prices = gram.map().value(x);
    Matrix expected = function.value(x).times(a).scale(2);
    for (UnaryOperator<Matrix> in :
        List.<UnaryOperator<Matrix>>of(Matrix::copy, PreciseMatrix::tripled)) {
      assertEquals(expected.dot(b), gram.product(in.apply(a), in.apply(b)).dot(prices), 1e-10);
      Samples.assertClose(expected, gram.pullback(in.apply(a), in.apply(prices)), 1e-14);
    }
  }

  @Test
  void aPreciseSumOverANarrowFactorIsThatOverTheWholeMatrix() {
    AffineMap function = cut(SparseSamples.Shape.BAND).function();
    Matrix factor = PreciseMatrix.of(samples.matrix(ORDER, 2));
    Lagrangian sum = new Lagrangian(Precision.SUMS, new double[ORDER], 0);
    sum.add(1, function, Dual.ofFactor(factor));
    sum.add(-1, function, Dual.of(factor.timesTranspose(factor)));
    assertEquals(0, Vectors.maxAbs(sum.gradient()), 1e-29);
    assertEquals(0, sum.constant(), 1e-26);
  }

  @Test
  void aMarginBesideHugeEntriesHasTheRightSign() {
    // The eigenvalues of [h h; h h] + m I are m and 2 h + m.
    Constraint lmi =
        Samples.lmi(
            new Matrix(2, 2),
            Matrix.ofRows(new double[] {1, 1}, new double[] {1, 1}),
            Matrix.identity(2));
    for (double margin : new double[] {-0.1, -1e-9, 1e-9, 0.1}) {
      assertEquals(
          margin, Margin.of(lmi, new double[] {1e16, margin}, 1e-8), 2e-3 * Math.abs(margin));
    }
    assertEquals(0, Margin.of(lmi, new double[] {1e16, 0}, 1e-8));
  }
}

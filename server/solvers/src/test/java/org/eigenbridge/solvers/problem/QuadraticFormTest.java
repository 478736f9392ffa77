package org.eigenbridge.solvers.problem;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.eigenbridge.solvers.Samples;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.linalg.Vectors;
import org.junit.jupiter.api.Test;

class QuadraticFormTest {
  private final Samples samples = new Samples(7);

  private static QuadraticForm formOf(Matrix q) {
    QuadraticForm form = new QuadraticForm();
    for (int e = 0; e < q.data().length; e++) {
      form.add(e % q.rows(), e / q.rows(), q.data()[e]);
    }
    return form;
  }

  @Test
  void theRootHasTheRankAndSquaresToTheMatrixInAnyUnits() {
    for (int trial = 0; trial < 60; trial++) {
      int order = 2 + trial;
      int rank = 1 + samples.random().nextInt(order);
      double[] units = Vectors.map(samples.vector(order), v -> Math.pow(10, 4 * v));
      double[] inverses = Vectors.map(units, unit -> 1 / unit);
      Matrix plain = samples.matrix(rank, order).gram();
      LinearMap root =
          formOf(plain.withRowsScaled(units).withColumnsScaled(units)).root().orElseThrow();
      assertEquals(rank, root.size());
      Samples.assertClose(
          plain, root.gradients(order).withRowsScaled(inverses).transpose().gram(), 1e-12);
    }
  }

  @Test
  void aLongChainOfDifferencesKeepsASparseRoot() {
    int order = 20_000;
    QuadraticForm form = new QuadraticForm();
    for (int i = 1; i < order; i++) {
      form.add(i, i, 1);
      form.add(i - 1, i - 1, 1);
      form.add(i, i - 1, -2);
    }
    LinearMap root = form.root().orElseThrow();
    assertEquals(order - 1, root.size());
    assertEquals(2 * (order - 1), root.start(root.size()));
  }

  @Test
  void aSlightlyIndefiniteMatrixHasNoRootUnlessVouchedFor() {
    Matrix barely = Matrix.ofRows(new double[] {1, 1}, new double[] {1, 1 - 1e-11});
    assertTrue(formOf(barely).root().isEmpty());
    assertEquals(1, formOf(barely).requiredRoot("Q", 1e-9).size());
    assertTrue(formOf(Matrix.diagonal(1e20, -1e-20)).root().isEmpty());
    assertThrows(
        InvalidProblemException.class,
        () ->
            formOf(Matrix.ofRows(new double[] {0, 1}, new double[] {1, 0}))
                .requiredRoot("Q", 1e-9));
  }
}

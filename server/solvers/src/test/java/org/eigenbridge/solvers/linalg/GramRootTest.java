package org.eigenbridge.solvers.linalg;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.eigenbridge.solvers.Samples;
import org.junit.jupiter.api.Test;

class GramRootTest {
  @Test
  void theRootOfManySlicesIsShortAndHasTheirGramMatrix() {
    Samples samples = new Samples(1);
    int columns = 40;
    GramRoot root = new GramRoot(columns);
    Matrix sum = new Matrix(columns, columns);
    for (int k = 0; k < 30; k++) {
      Matrix slice = samples.matrix(3000, columns).scale(0.01);
      root.add(slice);
      sum.addScaled(1, slice.gram());
      assertTrue(root.root().rows() * columns < GramRoot.SLICE_ENTRIES);
    }
    Samples.assertClose(sum, root.root().gram(), 1e-11);
  }

  /** The columns 1 and 1 + d (+-1) differ by d sqrt(rows), which B'B would round away. */
  @Test
  void aSingularValueBelowTheRootOfEpsilonSurvives() {
    double difference = 0x1p-30;
    int height = GramRoot.SLICE_ENTRIES / 2;
    GramRoot root = new GramRoot(2);
    for (int k = 0; k < 4; k++) {
      root.add(Matrix.of(height, 2, (i, j) -> 1 + j * (i % 2 == 0 ? difference : -difference)));
    }
    double expected = difference * Math.sqrt(4.0 * height);
    assertEquals(2, root.root().rows());
    assertEquals(expected, Math.abs(root.root().get(1, 1)), 1e-4 * expected);
  }
}

package org.eigenbridge.solvers.problem;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.eigenbridge.solvers.Samples;
import org.eigenbridge.solvers.linalg.GramRoot;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.linalg.Vectors;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LowerTrianglesTest {
  @ParameterizedTest
  @CsvSource({"4, 4, 1", "70, 70, 8", "70, 9, 2"})
  void theSlicesAreSmallAndHoldEachEntryOnce(int order, int wanted, int count) {
    Samples samples = new Samples(order);
    int variables = order * (order + 1) / 2;
    Matrix a = samples.matrix(order, order);
    AffineFunction function =
        new FunctionBuilder("F", order, order)
            .addProduct(0, 0, 1, a.transpose(), MatrixVariable.symmetric(order, 0), false, a)
            .symmetric();
    Matrix basis = samples.matrix(order, order);
    Matrix weights = samples.matrix(order, wanted);
    double[] centre = samples.vector(variables);
    List<Matrix> slices = new ArrayList<>();
    LowerTriangles.forEachSlice(
        (w, v) -> Projection.of(function, variables, w, v), basis, weights, centre, slices::add);
    assertEquals(count, slices.size());
    assertTrue(slices.stream().allMatch(slice -> slice.data().length <= GramRoot.SLICE_ENTRIES));

    double[] x = samples.vector(variables);
    Matrix whole =
        basis.transposeTimes(function.value(x).times(basis)).shift(-Vectors.dot(centre, x));
    double[] expected =
        IntStream.range(0, wanted * order)
            .filter(at -> at % order >= at / order)
            .mapToDouble(at -> weights.data()[at] * whole.data()[at])
            .toArray();
    assertArrayEquals(expected, Matrix.stacked(slices).times(x), 1e-12 * Vectors.maxAbs(expected));
  }
}

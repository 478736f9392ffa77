package org.eigenbridge.solvers.interior;

import java.util.Arrays;
import java.util.List;
import org.eigenbridge.solvers.linalg.Cholesky;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.linalg.PreciseMatrix;
import org.eigenbridge.solvers.linalg.Vectors;
import org.eigenbridge.solvers.problem.LinearMap;

/**
 * Solves M dx - E'dy = g, E dx = h. Adding a multiple of E'(E dx - h) to the first equation makes
 * its matrix definite even where a variable occurs in equalities only.
 */
final class NewtonSystem {
  /** E' with each column times its weight. */
  private final Matrix weighted;

  private final Cholesky factor;

  /** L^-1 E', and the factor of its Gram matrix. */
  private final Matrix whitened;

  private final Cholesky equalityFactor;

  /** A change of x and of the equalities' multipliers. */
  record Solution(Matrix x, Matrix y) {}

  private NewtonSystem(Matrix gradients, Matrix weighted, Cholesky factor) {
    this.weighted = weighted;
    this.factor = factor;
    whitened = factor.forward(gradients);

    equalityFactor = Cholesky.regularized(whitened.gram());
  }

  static NewtonSystem of(SchurComplement schur, LinearMap equalities, double[] sizes) {
    double[] weights = equalityWeights(equalities, schur.matrix().diagonalEntries(), sizes);
    if (equalities.size() > 0) {
      schur.addWeightedRows(equalities, weights);
    }
    Matrix gradients = equalities.gradients(sizes.length);
    return new NewtonSystem(
        gradients, gradients.withColumnsScaled(weights), factor(schur.matrix(), sizes));
  }

  /** For M in double-double, which is changed. */
  static NewtonSystem ofPrecise(Matrix schur, LinearMap equalities, double[] sizes) {
    Matrix gradients = PreciseMatrix.of(equalities.gradients(sizes.length));
    Matrix weighted =
        gradients.times(
            Matrix.diagonal(equalityWeights(equalities, schur.diagonalEntries(), sizes)));
    return new NewtonSystem(
        gradients, weighted, factor(schur.addScaled(1, weighted.timesTranspose(gradients)), sizes));
  }

  private static Cholesky factor(Matrix matrix, double[] sizes) {
    for (int k = 0; k < matrix.rows(); k++) {
      if (matrix.get(k, k) == 0) {
        matrix.set(k, k, 1 / (sizes[k] * sizes[k]));
      }
    }
    return Cholesky.regularized(matrix);
  }

  /** M is B'B for the given matrix B. */
  static NewtonSystem ofRoot(Matrix root, LinearMap equalities, double[] sizes) {
    double[] diagonal = Vectors.of(sizes.length, k -> Math.pow(Vectors.norm(root.column(k)), 2));
    double[] weights = equalityWeights(equalities, diagonal, sizes);
    Matrix gradients = equalities.gradients(sizes.length);
    Matrix rows = gradients.withColumnsScaled(Vectors.map(weights, Math::sqrt)).transpose();
    return new NewtonSystem(
        gradients,
        gradients.withColumnsScaled(weights),
        Cholesky.ofGram(Matrix.stacked(List.of(root, rows))));
  }

  /** Weights that make each added row as large as the part of M that it meets. */
  private static double[] equalityWeights(LinearMap equalities, double[] diagonal, double[] sizes) {
    double typical =
        Arrays.stream(Vectors.of(sizes.length, k -> diagonal[k] * sizes[k] * sizes[k]))
            .filter(entry -> entry > 0)
            .min()
            .orElse(1);
    return Vectors.of(
        equalities.size(),
        row -> {
          double sum = 0;
          for (int e = equalities.start(row); e < equalities.start(row + 1); e++) {
            int k = equalities.variable(e);
            sum +=
                Math.pow(equalities.coefficient(e), 2)
                    / (diagonal[k] > 0 ? diagonal[k] : typical / (sizes[k] * sizes[k]));
          }
          return sum > 0 ? 1 / sum : 0;
        });
  }

  Solution solve(Matrix g, Matrix h) {
    Matrix half = factor.forward(g.plus(weighted.times(h)));

    Matrix dy = equalityFactor.solve(h.minus(whitened.transposeTimes(half)));
    return new Solution(factor.backward(half.addScaled(1, whitened.times(dy))), dy);
  }
}

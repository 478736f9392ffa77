package org.eigenbridge.solvers.linalg;

import java.util.Arrays;

/** A sparse symmetric matrix that answers questions about its spectrum by factoring it. */
public final class SparseSymmetric {
  /** A shift is found to this factor, so that a violation is overstated by no more. */
  private static final double SHIFT_RATIO = 1.1;

  /** An eigenvalue is found to this share of itself, or to round-off. */
  private static final double EIGENVALUE_ACCURACY = 1e-7;

  private static final double ROUND_OFF = 1e-14;

  private final SparseStructure structure;
  private final int[] rows;
  private final int[] columns;
  private final double[] values;
  private final double[] diagonal;
  private final SparseLdl factor;

  /** The entries of one triangle, each position once. The structure must cover them. */
  public SparseSymmetric(SparseStructure structure, int[] rows, int[] columns, double[] values) {
    if (!Double.isFinite(Vectors.maxAbs(values))) {
      throw new ArithmeticException("a matrix overflowed");
    }
    this.structure = structure;
    this.rows = rows;
    this.columns = columns;
    this.values = values;
    diagonal = new double[structure.order()];
    for (int e = 0; e < values.length; e++) {
      diagonal[rows[e]] += rows[e] == columns[e] ? values[e] : 0;
    }
    factor = new SparseLdl(structure, new boolean[diagonal.length]);
  }

  /** The entries themselves. */
  public double[] diagonal() {
    return diagonal;
  }

  /** For each row, a bound on its entries in L + L', where L is the Cholesky factor. */
  public double[] filledRowLengths() {
    double[] lengths = new double[diagonal.length];
    int[][] supernodes = structure.rows();
    for (int s = 0; s < supernodes.length; s++) {
      int width = structure.starts[s + 1] - structure.starts[s];
      for (int k = 0; k < supernodes[s].length; k++) {
        lengths[structure.tree.nodes[supernodes[s][k]]] += k < width ? supernodes[s].length : width;
      }
    }
    return lengths;
  }

  /** Whether A + amount Diag(weights) has a Cholesky factor. */
  public boolean isDefiniteWith(double amount, double[] weights) {
    factor.clear();
    for (int e = 0; e < values.length; e++) {
      factor.add(rows[e], columns[e], values[e]);
    }
    for (int i = 0; i < diagonal.length; i++) {
      factor.add(i, i, amount * weights[i]);
    }
    return factor.factorExactly();
  }

  /** Slightly more than the least t > 0 that makes A + t Diag(weights) definite. */
  private double leastShift(double[] weights) {
    double[] sums = new double[diagonal.length];
    for (int e = 0; e < values.length; e++) {
      double size =
          Math.abs(values[e]) / Math.sqrt(weights[rows[e]]) / Math.sqrt(weights[columns[e]]);
      sums[rows[e]] += size;
      sums[columns[e]] += size;
    }
    // By Gershgorin's theorem this is enough. The search is in the exponent.
    double enough = 2 * Vectors.maxAbs(sums);
    return Bisection.least(
        shift -> isDefiniteWith(shift, weights),
        enough * Vectors.EPSILON * Vectors.EPSILON,
        enough,
        SHIFT_RATIO);
  }

  /** The smallest eigenvalue, erring low. */
  public double smallestEigenvalue() {
    double[] ones = Vectors.filled(diagonal.length, 1);
    double low = isDefiniteWith(0, ones) ? 0 : -leastShift(ones);
    if (!isDefiniteWith(-low, ones)) {
      // Only the zero matrix has no factor here.
      return 0;
    }
    double high = Vectors.min(diagonal);
    double guess = low + smallestOfFactored(high - low);
    double floor =
        ROUND_OFF
            * Arrays.stream(diagonal).map(Math::abs).filter(entry -> entry > 0).min().orElse(-low);
    // Two factorizations confirm a good guess. Within a cluster it is poor, and bisection goes on.
    double reach = (EIGENVALUE_ACCURACY * Math.abs(guess) + floor) / 4;
    double[] probes = {guess - reach, guess + reach};
    for (int k = 0; high - low > EIGENVALUE_ACCURACY * Math.abs(low) + floor; k++) {
      double probe =
          k < probes.length && probes[k] > low && probes[k] < high ? probes[k] : (low + high) / 2;
      if (probe == low || probe == high) {
        break;
      } else if (isDefiniteWith(-probe, ones)) {
        low = probe;
      } else {
        high = probe;
      }
    }
    return low;
  }

  /** An estimate for the matrix that was factored last, given a bound from above. */
  private double smallestOfFactored(double bound) {
    return -bound
        / Lanczos.smallest(
            vector -> factor.solve(Vectors.times(-bound, vector)),
            diagonal.length,
            EIGENVALUE_ACCURACY / 10);
  }
}

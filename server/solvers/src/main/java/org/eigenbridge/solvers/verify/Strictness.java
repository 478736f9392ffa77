package org.eigenbridge.solvers.verify;

import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.linalg.PreciseMatrix;
import org.eigenbridge.solvers.linalg.SparseSymmetric;
import org.eigenbridge.solvers.linalg.Vectors;
import org.eigenbridge.solvers.problem.AffineFunction;
import org.eigenbridge.solvers.problem.Operator;
import org.eigenbridge.solvers.problem.SymmetricEntries;

/** Decides whether a matrix inequality holds by more than all the round-off in testing it. */
final class Strictness {
  /** A margin of this share of the terms also survives the user's own check in double. */
  private static final double DATA_ROUNDING = 4 * Vectors.EPSILON;

  /** Multiplications in double-double: about a second. */
  private static final double MOST_PRECISE_WORK = 3e8;

  /** With smaller diagonal entries underflow could matter, which the bounds leave out. */
  private static final double LEAST_DIAGONAL = 1e-250;

  private Strictness() {}

  /** True only if F(x), which {@code value} holds as computed, is positive definite. */
  static boolean proves(AffineFunction function, double[] x, Matrix value) {
    double[] diagonal = value.diagonalEntries();
    if (!(Vectors.min(diagonal) > LEAST_DIAGONAL)) {
      return false;
    }
    double[] terms =
        terms(function.mapMagnitudes(datum -> datum), Vectors.map(x, Math::abs), diagonal);
    double roundings = longestSum(function);
    return isDefinite(value, terms, roundings)
        || (affordsPrecision(function)
            && factors(value, Vectors.times(DATA_ROUNDING, terms))
            && isDefinite(
                Operator.of(function, /* precise= */ true).value(Matrix.vector(x)),
                terms,
                roundings));
  }

  /** The same for a value that was computed with the product terms multiplied out. */
  static boolean proves(AffineFunction function, double[] x, SparseSymmetric value) {
    double[] diagonal = value.diagonal();
    if (!(Vectors.min(diagonal) > LEAST_DIAGONAL)) {
      return false;
    }
    double[] terms =
        terms(function.mapMagnitudes(datum -> datum), Vectors.map(x, Math::abs), diagonal);
    double[] errors =
        errors(diagonal, value.filledRowLengths(), terms, longestRow(function), Vectors.EPSILON);
    return value.isDefiniteWith(-1, errors)
        || (affordsPrecision(function)
            && value.isDefiniteWith(-DATA_ROUNDING, terms)
            && proves(function, x, function.value(x)));
  }

  /** By Gershgorin's theorem, this diagonal dominates any matrix with entries below the terms. */
  static double[] terms(AffineFunction magnitudes, double[] x, double[] diagonal) {
    double[] weights = Vectors.map(diagonal, entry -> 1 / Math.sqrt(entry));
    return Vectors.timesEntries(magnitudes.times(1, x, weights), Vectors.map(diagonal, Math::sqrt));
  }

  private static boolean affordsPrecision(AffineFunction function) {
    return Operator.preciseWork(function) + Math.pow(function.size(), 3) / 6 <= MOST_PRECISE_WORK;
  }

  private static boolean isDefinite(Matrix value, double[] terms, double roundings) {
    double unit = value.epsilon() * (value instanceof PreciseMatrix ? 16 : 1);
    double[] lengths = Vectors.filled(terms.length, terms.length);
    return factors(value, errors(value.diagonalEntries(), lengths, terms, roundings, unit));
  }

  /**
   * A diagonal that dominates two errors. An entry of F(x) is off by at most gamma_k times its
   * terms, after k roundings. A Cholesky factorization that runs to its end is exact for a matrix
   * within gamma_(n+1) / (1 - gamma_(n+1)) sqrt(a_ii a_jj) of the given one (Demmel, 1989; Rump,
   * 2006), at the n entries that row i has after fill.
   *
   * @param unit twice the unit round-off, to cover the second-order terms and the bounds' rounding
   */
  private static double[] errors(
      double[] diagonal, double[] lengths, double[] terms, double roundings, double unit) {
    double evaluation = Math.max(DATA_ROUNDING, roundings * unit);
    return Vectors.of(
        terms.length,
        i -> evaluation * terms[i] + lengths[i] * (lengths[i] + 2) * unit * diagonal[i]);
  }

  /** As {@link #longestSum} for the expanded function, by the terms of a whole row. */
  private static double longestRow(AffineFunction function) {
    double[] counts = new double[function.size()];
    function.forEachCoefficientEntry((variable, row, column, value) -> counts[row]++);
    return 4 + Vectors.maxAbs(counts);
  }

  /** The most roundings that a datum passes through on its way into an entry of F(x). */
  private static double longestSum(AffineFunction function) {
    int order = function.size();
    int[] counts = new int[order * order];
    int most = 0;
    for (AffineFunction.Coefficient coefficient : function.coefficients()) {
      SymmetricEntries matrix = coefficient.matrix();
      for (int e = 0; e < matrix.count(); e++) {
        most = Math.max(most, ++counts[matrix.row(e) + matrix.column(e) * order]);
      }
    }
    return 2.0
        + most
        + 2 * function.products().size()
        + function.products().stream()
            .mapToInt(term -> term.variable().rows() + term.variable().columns())
            .max()
            .orElse(0);
  }

  private static boolean factors(Matrix value, double[] shifts) {
    return value.minus(Matrix.diagonal(shifts)).isDefinite();
  }
}

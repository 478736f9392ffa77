package org.eigenbridge.solvers.control;

import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.linalg.Vectors;
import org.eigenbridge.solvers.verify.systems.Tuning;

/**
 * The entries of a gain that the search may change. The others keep their values in the base. Under
 * a bound M an entry is M sin(x / M), so that x is free, and the bound is a smooth minimum in it.
 */
final class FreeEntries {
  /** A start keeps this share of the bound away from it, where x has no effect. */
  private static final double CLEARANCE = 1e-3;

  final Tuning tuning;
  private final Matrix base;
  private final int[] positions;
  private final double bound;

  FreeEntries(Tuning tuning) {
    this.tuning = tuning;
    base = tuning.base();
    bound = tuning.maxGain();
    positions =
        IntStream.range(0, base.data().length).filter(k -> tuning.fixed().data()[k] == 0).toArray();
  }

  int count() {
    return positions.length;
  }

  int row(int entry) {
    return positions[entry] % base.rows();
  }

  int column(int entry) {
    return positions[entry] / base.rows();
  }

  /** The values in the base. */
  double[] initial() {
    return of(base);
  }

  /** The free entries of a matrix like the gain. */
  double[] of(Matrix whole) {
    return Vectors.of(count(), k -> whole.data()[positions[k]]);
  }

  /** The x for values, which are first brought inside the bound. */
  double[] start(double[] values) {
    return Double.isInfinite(bound)
        ? values
        : Vectors.map(
            values,
            value ->
                bound * Math.asin(Math.max(CLEARANCE - 1, Math.min(1 - CLEARANCE, value / bound))));
  }

  double[] values(double[] x) {
    return Double.isInfinite(bound) ? x : Vectors.map(x, entry -> bound * Math.sin(entry / bound));
  }

  /** The values' first derivatives by x. */
  double[] rates(double[] x) {
    return Vectors.map(x, entry -> Math.cos(entry / bound));
  }

  /** Their second derivatives. */
  double[] bends(double[] x) {
    return Vectors.map(x, entry -> -Math.sin(entry / bound) / bound);
  }

  double bound() {
    return bound;
  }

  Matrix gain(double[] x) {
    Matrix gain = base.copy();
    double[] values = values(x);
    for (int k = 0; k < x.length; k++) {
      gain.data()[positions[k]] = values[k];
    }
    return gain;
  }

  /** Column k is E_k y, for the unit matrix E_k of entry k and a real or complex vector y. */
  Matrix applied(double[] y) {
    return routed(y, base.columns(), this::column, base.rows(), this::row);
  }

  /** Column k is E_k' u. */
  Matrix adjointApplied(double[] u) {
    return routed(u, base.rows(), this::row, base.columns(), this::column);
  }

  private Matrix routed(
      double[] vector, int length, IntUnaryOperator from, int height, IntUnaryOperator to) {
    int parts = vector.length / length;
    Matrix result = new Matrix(parts * height, count());
    for (int k = 0; k < count(); k++) {
      for (int part = 0; part < parts; part++) {
        result.set(part * height + to.applyAsInt(k), k, vector[part * length + from.applyAsInt(k)]);
      }
    }
    return result;
  }
}

package org.eigenbridge.solvers.certify;

import java.util.Arrays;
import java.util.Optional;
import org.eigenbridge.solvers.cones.Squaring;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.linalg.Vectors;
import org.eigenbridge.solvers.problem.Dual;
import org.eigenbridge.solvers.problem.GramReading;

/**
 * An element of a cone, held as a square so that no change of the root can leave the cone.
 *
 * @param factor the root, in triple-double or rounded
 * @param sizes the size against which a change in each of its rows is measured; 0 holds a row at 0
 * @param samples if present, the element is only this reading of V V'
 */
@SuppressWarnings("ArrayRecordComponent") // Never changed; equality is not used.
record Root(Squaring kind, Matrix factor, double[] sizes, Optional<? extends GramReading> samples) {
  /** What the verifier gets: a matrix as its factor, and a column as it is. */
  Dual witness() {
    return kind == Squaring.GRAM ? Dual.ofFactor(factor) : Dual.of(element());
  }

  Matrix element() {
    return kind.isLinear() ? factor : derivative(factor).scale(0.5);
  }

  /** How the element changes with the root. */
  Matrix derivative(Matrix change) {
    return switch (kind) {
      case FREE, ENTRIES -> change;
      case SQUARES -> factor.timesEntries(change).scale(2);
      case JORDAN -> jordanProduct(change).scale(2);
      case GRAM ->
          samples
              .map(at -> at.product(factor, change))
              .orElseGet(() -> factor.timesTranspose(change).symmetrize().scale(2));
    };
  }

  /** The adjoint of {@link #derivative}. */
  Matrix pullback(Matrix gradient) {
    if (samples.isPresent()) {
      return samples.get().pullback(factor, gradient);
    }
    return kind == Squaring.GRAM ? gradient.times(factor).scale(2) : derivative(gradient);
  }

  /** How {@link #pullback} changes with the root. */
  Matrix curvature(Matrix gradient, Matrix change) {
    return kind.isLinear() ? change.times(0) : withFactor(change).pullback(gradient);
  }

  private Matrix jordanProduct(Matrix other) {
    Matrix product =
        factor.times(other.block(0, 0, 1, 1)).plus(other.times(factor.block(0, 0, 1, 1)));
    return product.addBlock(0, 0, 1, factor.transposeTimes(other).minus(product.block(0, 0, 1, 1)));
  }

  /** Bounds the entries of an element whose root has rows of these sizes. */
  Matrix envelope() {
    Matrix column = Matrix.vector(sizes);
    return switch (kind) {
      case FREE, ENTRIES -> column;
      case SQUARES, JORDAN -> column.timesEntries(column);
      case GRAM ->
          samples.map(at -> at.envelope(column)).orElseGet(() -> column.timesTranspose(column));
    };
  }

  /** The sizes, in the shape of the root. */
  Matrix weights() {
    return Matrix.of(factor.rows(), factor.columns(), (i, j) -> sizes[i]);
  }

  Root withFactor(Matrix other) {
    return new Root(kind, other, sizes, samples);
  }

  /** With each row measured against itself, and those below a share of their size set to 0. */
  Root againstItself(double negligible) {
    Matrix rows = factor.rounded().transpose();
    double[] own =
        Vectors.of(
            sizes.length,
            i -> kind == Squaring.JORDAN ? factor.norm() : Vectors.norm(rows.column(i)));
    double[] kept = Vectors.of(own.length, i -> own[i] > negligible * sizes[i] ? own[i] : 0);
    Matrix mask = Matrix.of(factor.rows(), factor.columns(), (i, j) -> kept[i] > 0 ? 1 : 0);
    return new Root(kind, factor.timesEntries(mask), kept, samples);
  }

  /** Whether the element may lie where its cone's boundary is curved. */
  boolean isOnCurvedFace() {
    return factor.maxAbs() > 0
        && (kind == Squaring.GRAM ? factor.columns() < liveRows() : kind == Squaring.JORDAN);
  }

  private long liveRows() {
    return Arrays.stream(sizes).filter(size -> size > 0).count();
  }
}

package org.eigenbridge.solvers.verify.systems;

import java.util.stream.IntStream;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.linalg.Vectors;

/**
 * A combination of the errors that no control reaches at one frequency. With (p, q)' K = 0 for the
 * {@linkplain Frequency#pencil pencil} K from u to z, q'z is the same function of w in every loop.
 * Its gain is a bound, also on a singular plant.
 *
 * @param transposed whether it belongs to the transposed plant: a disturbance that no measurement
 *     shows
 * @param vector the real and imaginary parts of p, and then those of q
 */
public record FrequencyWitness(boolean transposed, double frequency, Matrix vector)
    implements BoundWitness {
  /**
   * A null vector has no interior to lie in. It counts if it is exact for entries within this share
   * of the given ones, which is far finer than a double can state them.
   */
  private static final double RESIDUAL = 1e-22;

  @Override
  public double boundFor(Plant plant) {
    Plant side = transposed ? plant.transposed() : plant;
    Frequency point = new Frequency(frequency, plant.discrete());
    int states = 2 * plant.states();
    Matrix controls = point.pencil(side.controlsToErrors());
    double[] residual = controls.transposeTimes(vector).data();
    double[] terms = terms(controls);
    if (!IntStream.range(0, terms.length)
        .allMatch(k -> Math.abs(residual[k]) <= RESIDUAL * terms[k])) {
      return Double.NaN;
    }
    Matrix whole = point.pencil(side.disturbancesToErrors());
    Matrix disturbances = whole.columnRange(states, whole.columns());
    double passed =
        disturbances.transposeTimes(vector).norm() - RESIDUAL * Vectors.norm(terms(disturbances));
    double bound = passed / vector.block(states, 0, 2 * side.errors(), 1).norm();
    // The two lengths and their ratio were rounded.
    return bound > 0 && Double.isFinite(bound)
        ? bound * (1 - (whole.rows() + whole.columns()) * Vectors.EPSILON)
        : Double.NaN;
  }

  private double[] terms(Matrix matrix) {
    return Precise.magnitudes(matrix).transposeTimes(Precise.magnitudes(vector)).data();
  }
}

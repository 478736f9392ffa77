package org.eigenbridge.solvers.verify.systems;

import java.util.Arrays;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.linalg.Vectors;

/**
 * The gradient by a gain K of the mean gain that its loops give to some inputs at some frequencies.
 * That mean never exceeds the norm, so where it meets the norm this is a subgradient. It follows
 * from T(K + D) = T + G12 D G21 + ..., where G is the loop with its control channels still open.
 */
public final class Subgradient {
  /** Peaks within this share of the norm set the scale of a derivative. */
  public static final double ACTIVE = 0.99;

  private final Matrix gain;
  private final double norm;
  private final Matrix sum;
  private final Matrix sensitivities;
  private double inputEnergy;
  private double outputEnergy;

  public Subgradient(Matrix gain, double norm) {
    this.gain = gain;
    this.norm = norm;
    sum = new Matrix(gain.rows(), gain.columns());
    sensitivities = new Matrix(gain.rows(), gain.columns());
  }

  /** Adds the columns of inputs at one frequency. The matrices are all real, or all in blocks. */
  public void add(Matrix t, double peak, Matrix g12, Matrix g21, Matrix inputs) {
    Matrix outputs = t.times(inputs).scale(1 / norm);
    inputEnergy += inputs.dot(inputs);
    outputEnergy += outputs.dot(outputs);
    int count = g12.columns() / gain.rows() * inputs.columns();
    sum.addScaled(
        1,
        g12.transposeTimes(outputs)
            .reshaped(gain.rows(), count)
            .timesTranspose(g21.times(inputs).reshaped(gain.columns(), count)));
    if (peak >= ACTIVE * norm) {
      Matrix own = sensitivities(gain, g12, g21);
      Arrays.setAll(sensitivities.data(), k -> Math.max(sensitivities.data()[k], own.data()[k]));
    }
  }

  /** For each entry of a gain, the norm of the response's derivative by it. */
  public static Matrix sensitivities(Matrix gain, Matrix g12, Matrix g21) {
    Matrix rows = g21.transpose();
    return Matrix.vector(Vectors.of(gain.rows(), i -> Vectors.norm(g12.column(i))))
        .timesTranspose(
            Matrix.vector(Vectors.of(gain.columns(), j -> Vectors.norm(rows.column(j)))));
  }

  /**
   * How far the gain is from stationary, in any units: the mean's shortfall against the norm, and
   * each free entry of the gradient against its sensitivity. Near its bound, an entry counts with
   * what it could still gain. A norm of 0 is at its lower bound.
   */
  public double error(Tuning tuning) {
    double error = norm == 0 ? 0 : Math.abs(Math.sqrt(outputEnergy / inputEnergy) - 1);
    for (int k = 0; k < gain.data().length && norm > 0; k++) {
      double slope = sum.data()[k] / (Math.sqrt(inputEnergy) * Math.sqrt(outputEnergy));
      double size = sensitivities.data()[k];
      if (tuning.fixed().data()[k] == 0 && (slope != 0 || size > 0)) {
        double room = tuning.maxGain() + Math.signum(slope) * gain.data()[k];
        error =
            Math.max(
                error,
                Math.abs(slope)
                    * Math.min(1 / size, room / Math.min(norm, size * tuning.maxGain())));
      }
    }
    return error;
  }
}

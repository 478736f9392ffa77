package org.eigenbridge.solvers.control;

import java.util.List;
import org.eigenbridge.solvers.linalg.Eigen;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.linalg.Vectors;
import org.eigenbridge.solvers.verify.systems.ComplexMatrix;
import org.eigenbridge.solvers.verify.systems.StateSpace;

/**
 * A continuous-time system at one frequency, with its singular values. A complex matrix X + iY
 * stands as [X -Y; Y X], so each singular value comes twice, except at 0 and infinity.
 */
final class Response {
  final double frequency;

  final Matrix value;

  /** The squared singular values and the right singular vectors. */
  final Eigen squares;

  final double gain;

  /** The first and second derivatives of the gain by the frequency; 0 at the two ends. */
  final double slope;

  final double bend;

  Response(StateSpace system, double frequency) {
    this.frequency = frequency;
    Resolvent resolvent = new Resolvent(system.a(), frequency);
    Matrix c = lifted(system.c());
    Matrix states = resolvent.timesReal(system.b());
    value = lifted(system.d()).plus(c.times(states));
    squares = Eigen.of(value.transposeTimes(value));
    gain = singularValue(0);
    if (isReal() || gain == 0) {
      slope = 0;
      bend = 0;
      return;
    }
    double[] right = squares.vectors().column(0);
    double[] left = Vectors.times(1 / gain, value.times(right));
    double[] stateChange = derived(resolvent.times(states.times(right)));
    double[] change = c.times(stateChange);
    double[] costate = resolvent.adjointTimes(c.transposeTimes(left));
    double[] adjointChange = states.transposeTimes(Vectors.times(-1, derived(costate)));
    slope = Vectors.dot(left, change);
    bend =
        2 * Vectors.dot(costate, derived(stateChange))
            + turning(1, Matrix.vector(change), Matrix.vector(adjointChange)).get(0, 0);
  }

  static Matrix embedded(Matrix real, Matrix imaginary) {
    return new ComplexMatrix(real, imaginary).inBlocks();
  }

  /** -i times a complex vector: the factor that a derivative of the resolvent brings. */
  static double[] derived(double[] vector) {
    int n = vector.length / 2;
    return Vectors.of(2 * n, k -> k < n ? vector[n + k] : -vector[k - n]);
  }

  boolean isReal() {
    return frequency == 0 || Double.isInfinite(frequency);
  }

  /** A real matrix in the form that matrices have at this frequency. */
  Matrix lifted(Matrix real) {
    return isReal()
        ? real
        : new Matrix(2 * real.rows(), 2 * real.columns())
            .addBlock(0, 0, 1, real)
            .addBlock(real.rows(), real.columns(), 1, real);
  }

  double singularValue(int index) {
    return Math.sqrt(Math.max(0, squares.value(index)));
  }

  /** The first {@code count} left singular vectors, whose values must not be 0. */
  Matrix left(int count) {
    return value
        .times(squares.vectors().columnRange(0, count))
        .withColumnsScaled(
            Vectors.of(count, j -> 1 / Math.max(Double.MIN_NORMAL, singularValue(j))));
  }

  /**
   * The part of the gain's Hessian that comes from its singular vectors u and v turning out of the
   * span of the first {@code count}. Columns k of the arguments are T_k v and T_k' u.
   */
  Matrix turning(int count, Matrix changes, Matrix adjointChanges) {
    Matrix left = left(count);
    Matrix along = left.transposeTimes(changes);
    Matrix adjoint = squares.vectors().transposeTimes(adjointChanges);
    Matrix direct = squares.vectors().transposeTimes(value.transposeTimes(changes));
    Matrix coupled =
        Matrix.of(
            adjoint.rows(),
            adjoint.columns(),
            (j, k) -> {
              if (j < count) {
                return (along.get(j, k) - adjoint.get(j, k)) / 2;
              }
              double gap = squares.value(0) - squares.value(j);
              return gap > 1e-12 * squares.value(0)
                  ? (direct.get(j, k) + gain * adjoint.get(j, k)) / Math.sqrt(gap)
                  : 0;
            });
    Matrix all = Matrix.stacked(List.of(changes.minus(left.times(along)), coupled));
    return all.transposeTimes(all).scale(1 / gain);
  }
}

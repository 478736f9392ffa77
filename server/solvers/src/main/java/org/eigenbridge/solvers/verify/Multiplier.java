package org.eigenbridge.solvers.verify;

import java.util.Optional;
import org.eigenbridge.solvers.cones.Cone;
import org.eigenbridge.solvers.cones.Shortfall;
import org.eigenbridge.solvers.linalg.Cholesky;
import org.eigenbridge.solvers.linalg.Eigen;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.linalg.Vectors;
import org.eigenbridge.solvers.problem.AffineFunction;
import org.eigenbridge.solvers.problem.Dual;

/** A dual beside the slack that it multiplies. */
@SuppressWarnings("ArrayRecordComponent") // Never changed; equality is not used.
record Multiplier(Slack slack, Dual dual, double[] envelope) {
  Multiplier(Slack slack, Dual dual) {
    this(slack, dual, slack.constraint.envelope(dual));
  }

  private boolean isMatrix() {
    return slack.magnitudes instanceof AffineFunction;
  }

  /** What a unit of each row, or of each diagonal entry, is worth in the objective. */
  double[] prices() {
    return isMatrix() ? Vectors.timesEntries(envelope, envelope) : envelope;
  }

  /** What a violation may have gained, at this dual's prices. */
  double priceOf(Shortfall violation) {
    double byRows = violation.worth(prices());
    if (byRows == 0 || !isDenseMatrix()) {
      return byRows;
    }
    Matrix own = dual.matrix().rounded();
    double[] raise = Vectors.map(prices(), price -> Verifier.ROUND_OFF * price + Slack.NO_SIZE);
    return Math.min(
        byRows,
        negativePart(
            slack.dense, dual.form() == Dual.Form.FACTOR ? Optional.of(own) : factor(own, raise)));
  }

  /** What the dual may have gained by lying so far outside its cone, at this slack. */
  double worthOf(Shortfall outside) {
    double byRows = outside.share() > 0 ? outside.worth(slack.values()) : 0;
    if (byRows == 0 || !isDenseMatrix()) {
      return byRows;
    }
    double[] raise = Vectors.times(Math.sqrt(Vectors.EPSILON), slack.sizes);
    return Math.min(byRows, negativePart(dual.matrix(), factor(slack.dense.rounded(), raise)));
  }

  private boolean isDenseMatrix() {
    return isMatrix() && slack.sparse.isEmpty();
  }

  private static Optional<Matrix> factor(Matrix matrix, double[] raise) {
    return Cholesky.of(matrix.plus(Matrix.diagonal(raise))).map(Cholesky::lower);
  }

  /** That of L'M L, which is the least <N, L L'> of any N that takes M into the cone. */
  private static double negativePart(Matrix matrix, Optional<Matrix> factor) {
    return factor
        .map(root -> Eigen.valuesOf(root.transposeTimes(matrix.times(root)).rounded()))
        .map(values -> Vectors.sum(Vectors.map(values, value -> Math.max(0, -value))))
        .orElse(Double.POSITIVE_INFINITY);
  }

  /** How far the dual lies outside its cone, against its own size. */
  Shortfall shortfall() {
    return dual.form() == Dual.Form.FACTOR
        ? Shortfall.NONE
        : Cone.of(slack.constraint)
            .dualShortfall(
                dual.matrix(),
                new double[envelope.length],
                Vectors.map(prices(), price -> Math.max(price, Slack.NO_SIZE)));
  }

  /** Adds to each variable the worth of all the terms in the rows that it has a part in. */
  void addReach(double[] reach) {
    double[] worth = Vectors.timesEntries(prices(), slack.sizes);
    slack
        .magnitudes
        .mapMagnitudes(datum -> 1)
        .addColumnSums(isMatrix() ? Vectors.map(worth, Math::sqrt) : worth, reach);
  }
}

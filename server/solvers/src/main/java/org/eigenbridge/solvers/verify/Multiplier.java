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

  /**
   * What a violation may have gained. For Z = L L' that is at most the negative part of L'F(x) L.
   */
  double priceOf(Shortfall violation) {
    double byRows = violation.worth(prices());
    if (byRows == 0 || !isMatrix() || slack.sparse.isPresent()) {
      return byRows;
    }
    Matrix own = dual.matrix().rounded();
    double[] raise = Vectors.map(prices(), price -> Verifier.ROUND_OFF * price + Slack.NO_SIZE);
    return (dual.form() == Dual.Form.FACTOR
            ? Optional.of(own)
            : Cholesky.of(own.plus(Matrix.diagonal(raise))).map(Cholesky::lower))
        .map(root -> Eigen.valuesOf(root.transposeTimes(slack.dense.times(root)).rounded()))
        .map(
            values ->
                Math.min(byRows, Vectors.sum(Vectors.map(values, value -> Math.max(0, -value)))))
        .orElse(byRows);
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

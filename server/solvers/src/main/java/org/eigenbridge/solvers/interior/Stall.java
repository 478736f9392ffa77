package org.eigenbridge.solvers.interior;

import org.eigenbridge.solvers.linalg.Vectors;

/** Notices when an interior-point run has stopped getting closer to any kind of answer. */
final class Stall {
  private static final double PROGRESS = 0.9;

  /** The idle steps that a run may take once its error is {@link #CLOSE}, and before. */
  private static final int PATIENCE = 3;

  private static final int EARLY_PATIENCE = 10;
  private static final double CLOSE = 1e-6;

  private static final double ROUND_OFF = 1e-12;

  private final double[] best = Vectors.filled(5, Double.POSITIVE_INFINITY);
  private double bestError = Double.POSITIVE_INFINITY;

  private double bestComplementarity = Double.POSITIVE_INFINITY;
  private final int patience;
  private int idle;
  private int withoutGain;

  /** A run in a new basis needs some steps to find the path again. */
  Stall(boolean goesOn) {
    patience = goesOn ? EARLY_PATIENCE : PATIENCE;
  }

  boolean after(Measures now) {
    double[] distances = {
      now.gap(), now.primalResidual(), now.dualResidual(), now.infeasibility(), now.unboundedness()
    };
    idle++;
    for (int k = 0; k < best.length; k++) {
      // A residual that is far ahead of the others can go on falling without being of use.
      if (distances[k] < PROGRESS * best[k]
          && (k == 0 || k > 2 || distances[k] > 1e-3 * now.error() || now.error() > 1e-2)) {
        best[k] = distances[k];
        idle = 0;
      }
    }
    withoutGain++;
    if (now.error() < PROGRESS * bestError) {
      bestError = now.error();
      withoutGain = 0;
    }
    // Once the residuals are round-off, only the gap can gain.
    if (bestError < ROUND_OFF && now.isOpen() && now.complementarity() < bestComplementarity / 2) {
      withoutGain = 0;
      idle = 0;
    }
    bestComplementarity = Math.min(bestComplementarity, now.complementarity());
    return bestError < CLOSE
        ? idle >= patience || withoutGain >= 2 * patience
        : idle >= EARLY_PATIENCE;
  }
}

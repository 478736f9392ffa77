package org.eigenbridge.solvers.linalg;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * Damped least squares from products alone (Paige and Saunders, 1982).
 *
 * @param thorough whether to keep the vectors orthogonal and go on to round-off, which solves a
 *     small system of any condition
 */
public record Lsqr(
    UnaryOperator<Matrix> times, UnaryOperator<Matrix> transposeTimes, boolean thorough) {
  public static final int MOST_STEPS = 3000;
  private static final double QUICK_ACCURACY = 1e-5;

  /** The x that minimises |A x - b|^2 + damping^2 |x|^2, for an A of norm about 1. */
  public Matrix solve(Matrix b, double damping) {
    return solve(b, damping, MOST_STEPS);
  }

  /** The same, as far as so many steps go. */
  public Matrix solve(Matrix b, double damping, int mostSteps) {
    List<Matrix> lefts = new ArrayList<>();
    List<Matrix> rights = new ArrayList<>();
    double accuracy =
        thorough ? Math.max(b.epsilon(), Vectors.EPSILON * Vectors.EPSILON) : QUICK_ACCURACY;
    Matrix u = b.copy();
    double size = normalise(u, lefts);
    Matrix v = transposeTimes.apply(u);
    double alpha = normalise(v, rights);
    Matrix x = v.times(0);
    Matrix w = v;
    double phiBar = size;
    double rhoBar = alpha;
    for (int step = 0;
        step < mostSteps
            && Math.abs(rhoBar) > accuracy * alpha
            && Math.abs(phiBar) > accuracy * size;
        step++) {
      u = times.apply(v).addScaled(-alpha, u);
      double beta = normalise(u, lefts);
      v = transposeTimes.apply(u).addScaled(-beta, v);
      alpha = normalise(v, rights);
      double damped = Math.hypot(rhoBar, damping);
      phiBar *= rhoBar / damped;
      double rho = Math.hypot(damped, beta);
      double cosine = damped / rho;
      x.addScaled(cosine * phiBar / rho, w);
      w = v.plus(-beta / rho * alpha / rho, w);
      rhoBar = -cosine * alpha;
      phiBar *= beta / rho;
    }
    return x;
  }

  /** In place. Returns the length, which is 0 if the vector adds nothing to the basis. */
  private double normalise(Matrix vector, List<Matrix> basis) {
    for (int pass = 0; thorough && pass < 2; pass++) {
      basis.forEach(earlier -> vector.addScaled(-earlier.dot(vector), earlier));
    }
    double length = basis.size() < vector.rows ? vector.norm() : 0;
    vector.scale(length > 0 ? 1 / length : 0);
    if (thorough) {
      basis.add(vector);
    }
    return length;
  }
}

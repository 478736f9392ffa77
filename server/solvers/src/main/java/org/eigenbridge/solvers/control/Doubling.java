package org.eigenbridge.solvers.control;

import java.util.Optional;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.verify.systems.Precise;
import org.eigenbridge.solvers.verify.systems.StateSpace;

/**
 * Solves the Lyapunov and bounded real equations of a stable, balanced system, in the precision of
 * its matrices. Each step doubles the horizon of a sum over time, and needs only products and a
 * solve. Continuous time is first mapped to discrete time, which keeps the solutions.
 */
final class Doubling {
  private static final int MOST_STEPS = 90;

  private Doubling() {}

  /**
   * The P with A'P + P A + Q = 0, or A'P A - P + Q = 0.
   *
   * @throws ArithmeticException if the sum does not converge
   */
  static Matrix lyapunov(Matrix a, Matrix q, boolean discrete) {
    int n = a.rows();
    if (discrete) {
      return sum(a, Optional.empty(), q);
    }
    StateSpace image =
        sampled(new StateSpace(a, new Matrix(n, 0), Matrix.identity(n), new Matrix(n, 0)));
    return sum(image.a(), Optional.empty(), image.c().transposeTimes(q.times(image.c())));
  }

  /**
   * The least storage function of a system whose norm is below the level.
   *
   * @throws ArithmeticException if there seems to be none
   */
  static Matrix boundedReal(StateSpace given, double level, boolean discrete) {
    StateSpace system = discrete ? given : sampled(given);
    Matrix d = system.d();
    Matrix slack = d.zeros(d.columns(), d.columns()).shift(level).scale(level).minus(d.gram());
    Matrix cross = d.transposeTimes(system.c());
    Matrix worst = solve(slack, cross);
    return sum(
        system.a().plus(system.b().times(worst)),
        Optional.of(system.b().times(solve(slack, system.b().transpose()))),
        system.c().gram().plus(cross.transposeTimes(worst)));
  }

  /** The unit of time lies between the fastest and the slowest, so that both lose as little. */
  private static StateSpace sampled(StateSpace system) {
    Matrix a = system.a().rounded();
    double ratio = a.norm() / solve(a, Matrix.identity(a.rows())).norm();
    double root = a.rows() == 0 ? 1 : Math.scalb(1.0, -Math.getExponent(ratio) / 4);
    return new StateSpace(
            system.a().times(root * root),
            system.b().times(root),
            system.c().times(root),
            system.d())
        .toDiscrete();
  }

  /** The least P with P = Q + A'P (I - G P)^-1 A (Anderson, 1978). */
  private static Matrix sum(Matrix a, Optional<Matrix> gain, Matrix q) {
    Matrix power = a;
    Matrix p = q;
    Optional<Matrix> g = gain;
    for (int step = 0; step < MOST_STEPS && Double.isFinite(power.maxAbs()); step++) {
      if (power.norm() <= Math.sqrt(a.epsilon())) {
        return p;
      }
      Matrix driven = power;
      if (g.isPresent()) {
        Matrix inverse = solve(g.get().times(p).scale(-1).shift(1), Matrix.identity(a.rows()));
        driven = inverse.times(power);
        g =
            Optional.of(
                g.get()
                    .plus(power.times(inverse.times(g.get())).timesTranspose(power))
                    .symmetrize());
      }
      p = p.plus(power.transposeTimes(p.times(driven))).symmetrize();
      power = power.times(driven);
    }
    throw new ArithmeticException("a sum over time did not converge");
  }

  private static Matrix solve(Matrix a, Matrix b) {
    return Precise.solve(a, b).orElseThrow(() -> new ArithmeticException("a matrix was singular"));
  }
}

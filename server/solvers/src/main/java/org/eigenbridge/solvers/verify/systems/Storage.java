package org.eigenbridge.solvers.verify.systems;

import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.linalg.PreciseMatrix;

/** The quadratic function x'P x along the motions of a system, checked in double-double. */
final class Storage {
  private Storage() {}

  /** A'P + P A, or A'P A - P in discrete time. */
  static Matrix change(Matrix a, Matrix p, boolean discrete) {
    Matrix product = p.times(a);
    return discrete ? a.transposeTimes(product).minus(p) : product.plus(product.transpose());
  }

  /** The magnitudes that go into {@link #change}. */
  static Matrix terms(Matrix a, Matrix p, boolean discrete) {
    Matrix sizes = Precise.magnitudes(p);
    return change(Precise.magnitudes(a), sizes, discrete).plus(discrete ? 2 : 0, sizes);
  }

  /** Lyapunov's test: P is positive definite, and falls along every free motion. */
  static boolean provesStable(Matrix a, Matrix p, boolean discrete) {
    return Precise.isDefinite(p, Precise.magnitudes(p))
        && Precise.isDefinite(change(a, p, discrete).scale(-1), terms(a, p, discrete));
  }

  /**
   * The bounded real lemma: P is positive definite, and rises by less than level^2 |u|^2 - |y|^2.
   * So the system is stable, with a norm below the level.
   */
  static boolean provesBelow(StateSpace system, Matrix p, double level, boolean discrete) {
    int n = system.states();
    int order = n + system.inputs();
    // The input joins the state, as a part that P does not weigh.
    Matrix motion =
        new PreciseMatrix(order, order).addBlock(0, 0, 1, system.a()).addBlock(0, n, 1, system.b());
    Matrix padded = new PreciseMatrix(order, order).addBlock(0, 0, 1, p);
    Matrix output =
        new PreciseMatrix(system.outputs(), order)
            .addBlock(0, 0, 1, system.c())
            .addBlock(0, n, 1, system.d());
    Matrix supply =
        new PreciseMatrix(order, order)
            .addBlock(n, n, level, Matrix.identity(order - n))
            .scale(level);
    return Precise.isDefinite(p, Precise.magnitudes(p))
        && Precise.isDefinite(
            supply.minus(output.gram()).minus(change(motion, padded, discrete)),
            terms(motion, padded, discrete)
                .plus(Precise.magnitudes(output).gram())
                .plus(supply.rounded()));
  }
}

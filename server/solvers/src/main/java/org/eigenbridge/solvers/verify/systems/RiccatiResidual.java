package org.eigenbridge.solvers.verify.systems;

import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.linalg.PreciseMatrix;

/**
 * A trial solution X of the Riccati equation for the cost |z|^2 - level^2 |w|^2, with w and u both
 * free, evaluated in double-double or in its own higher precision. The transposed plant has the
 * equation for Y.
 */
public final class RiccatiResidual {
  private final Plant plant;

  /** The cost's weight on (w, u), and their optimal feedback applied to A. */
  private final Matrix weight;

  private final Matrix closedLoop;
  private final Matrix value;

  /** The magnitudes that went into the value, less by as much as its precision is higher. */
  private final Matrix terms;

  /** Throws {@link ArithmeticException} if the weight on (w, u) is singular. */
  public RiccatiResidual(Plant plant, double level, Matrix trial) {
    this.plant = plant;
    boolean discrete = plant.discrete();
    Matrix b = plant.system().b();
    Matrix x = PreciseMatrix.of(trial);
    Matrix d =
        x.zeros(plant.errors(), b.columns())
            .addBlock(0, 0, 1, plant.d11())
            .addBlock(0, plant.disturbances(), 1, plant.d12());
    Matrix charge =
        x.zeros(plant.disturbances(), b.columns())
            .addBlock(0, 0, level, Matrix.identity(plant.disturbances()));
    Matrix reach = b.transposeTimes(x);
    weight = d.gram().minus(charge.gram()).plus(discrete ? 1 : 0, reach.times(b));
    Matrix feedback =
        weighted(d.transposeTimes(plant.c1()).plus(discrete ? reach.times(plant.a()) : reach))
            .scale(-1);
    closedLoop = plant.a().plus(b.times(feedback));
    Matrix errors = plant.c1().plus(d.times(feedback));
    Matrix charged = charge.times(feedback);
    // In this form an error in the feedback has no effect of first order.
    value = Storage.change(closedLoop, x, discrete).plus(errors.gram()).minus(charged.gram());
    Matrix gains = Precise.magnitudes(feedback);
    terms =
        Storage.terms(
                Precise.magnitudes(plant.a()).plus(Precise.magnitudes(b).times(gains)), x, discrete)
            .plus(Precise.magnitudes(plant.c1()).plus(Precise.magnitudes(d).times(gains)).gram())
            .plus(Precise.magnitudes(charged).gram())
            .scale(Precise.fineness(x));
  }

  public Matrix closedLoop() {
    return closedLoop;
  }

  public Matrix value() {
    return value;
  }

  /** For each entry of the value, how far it may be off. */
  public Matrix roundOff() {
    return terms.times(Precise.ROUND_OFF);
  }

  /**
   * Whether a stabilising solution lies between X - H and X + H. Its distance E from X solves a
   * Lyapunov equation whose right side is the residual and a term quadratic in E, which is within
   * rate * H. If H falls by more than both, that equation maps the interval into itself, and has a
   * fixed point there (Brouwer). The second rate * H keeps the closed loop stable on the way.
   */
  boolean encloses(Matrix h) {
    Matrix b = plant.system().b();
    Matrix pull = weighted(b.transposeTimes(h).times(b));
    // Its eigenvalues are real, so this is at least their largest magnitude.
    double rate = Math.sqrt(Math.abs(pull.dot(pull.transpose())));
    Matrix fall = Storage.change(closedLoop, h, plant.discrete()).scale(-1).plus(-2 * rate, h);
    Matrix all = terms.plus(Storage.terms(closedLoop, h, plant.discrete()));
    return Precise.isDefinite(h, Precise.magnitudes(h))
        && Precise.isDefinite(fall.minus(value), all)
        && Precise.isDefinite(fall.plus(value), all);
  }

  private Matrix weighted(Matrix right) {
    return Precise.solve(weight, right)
        .orElseThrow(() -> new ArithmeticException("a Riccati equation is singular"));
  }
}

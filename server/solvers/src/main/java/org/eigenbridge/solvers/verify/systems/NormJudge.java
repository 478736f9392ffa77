package org.eigenbridge.solvers.verify.systems;

import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.linalg.Vectors;
import org.eigenbridge.solvers.verify.Status;

/** Encloses an H-infinity norm between the gain at one frequency and a level that is proved. */
public record NormJudge(StateSpace system, boolean discrete, double tol) {
  /**
   * A frequency that attains a gain, and a proof of a level above it.
   *
   * @param frequency the t of a {@link Frequency}
   * @param storage the P of the bounded real lemma at the level, or of Lyapunov's test if the level
   *     is infinite
   */
  public record Witness(double frequency, double level, Matrix storage) {}

  /** Unless it finds nothing, the system is stable, with a norm from the objective to the bound. */
  public Finding check(Witness witness) {
    Matrix p = Precise.symmetric(witness.storage);
    boolean bounded = Double.isFinite(witness.level);
    if (!(bounded
        ? witness.level > 0 && Storage.provesBelow(system, p, witness.level, discrete)
        : Storage.provesStable(system.a(), p, discrete))) {
      return Finding.NOTHING;
    }
    double gain = new Frequency(witness.frequency, discrete).gain(system);
    double ceiling = hasNoPath() ? 0 : bounded ? witness.level : Double.NaN;
    double error = Finding.gap(gain, ceiling);
    return Double.isFinite(gain)
        ? new Finding(error <= tol ? Status.OPTIMAL : Status.INACCURATE, gain, ceiling, error)
        : Finding.NOTHING;
  }

  /** The same for the loop that a controller closes. */
  static Finding checkLoop(Plant plant, StateSpace controller, Witness witness, double tol) {
    return plant
        .closedLoop(controller)
        .map(loop -> new NormJudge(loop, plant.discrete(), tol).check(witness))
        .orElse(Finding.NOTHING);
  }

  /** No strict inequality proves a norm of 0, but zeros that cut every input off do. */
  private boolean hasNoPath() {
    Matrix links = Precise.magnitudes(system.a()).shift(1);
    double[] reached = Precise.magnitudes(system.b()).times(Vectors.filled(system.inputs(), 1));
    for (int step = 0; step <= system.states(); step++) {
      reached = Vectors.map(step == 0 ? reached : links.times(reached), Math::signum);
      if (system.d().maxAbs() > 0
          || Vectors.maxAbs(Precise.magnitudes(system.c()).times(reached)) > 0) {
        return false;
      }
    }
    return true;
  }
}

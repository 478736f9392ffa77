package org.eigenbridge.solvers.verify.systems;

import org.eigenbridge.solvers.verify.Status;

/**
 * Judges a controller on the plant as stated, against the best lower bound that it has admitted.
 */
public final class DesignJudge {
  private final Plant plant;
  private final double tol;
  private double bound = Double.NaN;

  public DesignJudge(Plant plant, double tol) {
    this.plant = plant;
    this.tol = tol;
  }

  /** Whether the witness proves a bound. */
  public boolean admit(BoundWitness witness) {
    try {
      return raise(witness.boundFor(plant));
    } catch (ArithmeticException singular) {
      return false;
    }
  }

  /** For the objective of a dual of the synthesis LMIs that has been verified to be feasible. */
  public void admitVerifiedDual(double objective) {
    raise(objective);
  }

  private boolean raise(double proved) {
    if (proved > 0 && !(proved <= bound)) {
      bound = proved;
    }
    return proved > 0;
  }

  /** NaN if there is none. */
  public double bound() {
    return bound;
  }

  /**
   * Unless it finds nothing, the loop is stable, and has the objective as a gain. It is optimal
   * only if the witness proves a level for the loop that is within tol of the bound.
   */
  public Finding check(StateSpace controller, NormJudge.Witness witness) {
    Finding loop = NormJudge.checkLoop(plant, controller, witness, tol);
    if (!loop.provesAnything()) {
      return loop;
    } else if (loop.objective() < bound * (1 - tol)) {
      // The gain is not the norm, or the bound is none.
      return new Finding(Status.INACCURATE, loop.objective(), Double.NaN, Double.NaN);
    }
    double lower = loop.bound() == 0 ? 0 : Math.min(bound, loop.objective());
    double proved = Finding.gap(lower, loop.bound());
    return proved <= tol
        ? new Finding(Status.OPTIMAL, loop.objective(), lower, proved)
        : new Finding(
            Status.FEASIBLE,
            loop.objective(),
            lower,
            Double.isNaN(proved) ? Finding.gap(lower, loop.objective()) : proved);
  }
}

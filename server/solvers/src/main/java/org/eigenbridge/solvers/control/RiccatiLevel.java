package org.eigenbridge.solvers.control;

import java.util.List;
import java.util.Optional;
import org.eigenbridge.solvers.control.Riccati.Outcome;
import org.eigenbridge.solvers.linalg.Cholesky;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.linalg.Parallel;
import org.eigenbridge.solvers.linalg.Unsymmetric;
import org.eigenbridge.solvers.verify.systems.StateSpace;

/**
 * Whether a regular plant seems to have a controller for a norm of 1, by the two Riccati equations.
 * That only steers the search: a level that fails is no bound without a witness.
 */
final class RiccatiLevel {
  final ScaledPlant plant;

  /** For control and for estimation. */
  final List<Riccati> sides;

  final List<Outcome> outcomes;
  final boolean passes;

  RiccatiLevel(ScaledPlant plant) {
    this.plant = plant;
    sides = List.of(new Riccati(plant), new Riccati(plant.transposed()));
    outcomes = Parallel.map(2, 100 * Math.pow(plant.states(), 3), side -> solved(sides.get(side)));
    passes =
        isSemidefinite()
            && Unsymmetric.eigenvalues(product()).stream().allMatch(root -> root.modulus() < 1);
  }

  boolean isSemidefinite() {
    return outcomes.stream().allMatch(outcome -> outcome == Outcome.SEMIDEFINITE);
  }

  private static Outcome solved(Riccati side) {
    try {
      return side.solve();
    } catch (ArithmeticException breakdown) {
      return Outcome.UNSOLVED;
    }
  }

  private Matrix product() {
    return sides.get(1).solution().times(sides.get(0).solution());
  }

  /** The central controller of a level that passes, for the plant that this one was scaled from. */
  Optional<StateSpace> controller() {
    int n = plant.states();
    int w = plant.b1().columns();
    int z = plant.c1().rows();
    Matrix f = sides.get(0).feedback();
    Matrix l = sides.get(1).feedback().transpose();
    Matrix worst = f.block(0, 0, w, n);
    Matrix best = f.block(w, 0, plant.b2().columns(), n);
    Matrix measured = plant.c2().plus(plant.d21().times(worst));
    Matrix driven = plant.b2().plus(l.columnRange(0, z).times(plant.d12()));
    Matrix dk = directGain();
    return Unsymmetric.solve(
            product().scale(-1).shift(1), driven.times(dk).minus(l.columnRange(z, l.columns())))
        .map(
            bk ->
                plant.unscaled(
                    new StateSpace(
                        plant
                            .a()
                            .plus(plant.b1().times(worst))
                            .plus(plant.b2().times(best))
                            .minus(bk.times(measured)),
                        bk,
                        best.minus(dk.times(measured)),
                        dk)));
  }

  /** Parrott's choice, which keeps D11 + D12 Dk D21 below 1. */
  private Matrix directGain() {
    Matrix d11 = plant.d11();
    Matrix hidden =
        d11.times(Riccati.unreached(plant.transposed()))
            .timesTranspose(d11)
            .times(Riccati.unreached(plant));
    Matrix whole =
        Unsymmetric.solve(hidden.scale(-1).shift(1), d11)
            .orElseThrow(() -> new ArithmeticException("the level is a singular value of D11"));
    Matrix half = Cholesky.ofGram(plant.d12()).solve(plant.d12().transposeTimes(whole));
    return Cholesky.ofGram(plant.d21().transpose())
        .solve(plant.d21().timesTranspose(half))
        .transpose()
        .scale(-1);
  }
}

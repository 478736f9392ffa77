package org.eigenbridge.solvers.control;

import java.util.Optional;
import java.util.Random;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.linalg.Unsymmetric;
import org.eigenbridge.solvers.linalg.Vectors;
import org.eigenbridge.solvers.verify.systems.Plant;
import org.eigenbridge.solvers.verify.systems.StateSpace;

/** A plant as one in continuous time without D22, and the way back for its controllers. */
final class StandardForm {
  private static final double CLEARANCE = 0.05;
  private static final int TRIES = 12;

  private final Plant original;

  /** A static gain that moves discrete poles off -1, which the bilinear map sends to infinity. */
  private final Matrix shift;

  private final Plant continuous;

  StandardForm(Plant original) {
    this.original = original;
    Plant open = original.withoutD22();
    shift = open.discrete() ? clearingGain(open) : new Matrix(open.controls(), open.measurements());
    continuous = open.with(open.closedBy(shift).orElseThrow()).toContinuous();
  }

  Plant plant() {
    return continuous.withoutD22();
  }

  /** The controller that gives the original the same norm; empty if it is not proper. */
  Optional<StateSpace> restored(StateSpace controller) {
    try {
      return continuous
          .withD22Restored(controller)
          .map(k -> original.discrete() ? k.toDiscrete() : k)
          .map(k -> new StateSpace(k.a(), k.b(), k.c(), k.d().plus(shift)))
          .flatMap(original::withD22Restored);
    } catch (ArithmeticException improper) {
      return Optional.empty();
    }
  }

  private static Matrix clearingGain(Plant open) {
    Plant even = open.with(open.system().balanced());
    Matrix reach = even.b2();
    Matrix sight = even.c2().transpose();
    Random random = new Random(0);
    Matrix best = new Matrix(open.controls(), open.measurements());
    for (int k = 0; k < TRIES && clearance(open, best) < CLEARANCE; k++) {
      Matrix gain =
          Matrix.of(
              best.rows(),
              best.columns(),
              (i, j) -> {
                double size = Vectors.norm(reach.column(i)) * Vectors.norm(sight.column(j));
                return size > 0 ? random.nextGaussian() / size : 0;
              });
      if (clearance(open, gain) > 2 * clearance(open, best)) {
        best = gain;
      }
    }
    return best;
  }

  private static double clearance(Plant open, Matrix gain) {
    return Unsymmetric.eigenvalues(open.a().plus(open.b2().times(gain).times(open.c2()))).stream()
        .mapToDouble(pole -> Math.hypot(pole.real() + 1, pole.imaginary()))
        .min()
        .orElse(1);
  }
}

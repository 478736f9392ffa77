package org.eigenbridge.solvers.control;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import org.eigenbridge.solvers.linalg.Checkpoint;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.linalg.PivotedQr;
import org.eigenbridge.solvers.linalg.Unsymmetric;
import org.eigenbridge.solvers.linalg.Unsymmetric.Root;
import org.eigenbridge.solvers.linalg.Vectors;
import org.eigenbridge.solvers.problem.InvalidProblemException;
import org.eigenbridge.solvers.verify.systems.Plant;
import org.eigenbridge.solvers.verify.systems.StateSpace;

/** The test of Popov, Belevitch and Hautus, in units in which the inputs reach each state alike. */
final class HiddenModes {
  private static final double TOLERANCE = 1e-13;

  private HiddenModes() {}

  /**
   * Checks that some controller stabilises the plant.
   *
   * @throws InvalidProblemException naming a mode that is not stabilisable or not detectable
   */
  static void refuse(Plant plant) {
    refuse(plant.a(), plant.b2(), plant.discrete(), "stabilisable: the controls do not reach");
    refuse(
        plant.a().transpose(),
        plant.c2().transpose(),
        plant.discrete(),
        "detectable: the measurements do not show");
  }

  private static void refuse(Matrix a, Matrix b, boolean discrete, String fault) {
    int n = a.rows();
    StateSpace alone = new StateSpace(a, new Matrix(n, 0), new Matrix(0, n), new Matrix(0, 0));
    double size = alone.dynamicsSize() > 0 ? alone.dynamicsSize() : 1;
    Matrix inputs =
        b.withColumnsScaled(Vectors.of(b.columns(), j -> inverse(Vectors.maxAbs(b.column(j)))));
    double[] reach = reach(a.times(1 / size), inputs);
    double[] weights = Vectors.map(reach, HiddenModes::inverse);
    Matrix scaled =
        Matrix.of(
            n,
            n,
            (i, j) ->
                reach[i] > 0
                    ? a.get(i, j) * reach[j] * weights[i]
                    : reach[j] > 0 ? 0 : a.get(i, j));
    Matrix driven = inputs.withRowsScaled(weights).scale(size);
    List<Root> modes = Unsymmetric.eigenvalues(alone.balanced().a());
    for (Root mode : modes) {
      // Round-off scatters a defective eigenvalue, but leaves the mean in place.
      for (Root root : new LinkedHashSet<>(List.of(meanNear(mode, modes, 1e-4 * size), mode))) {
        boolean stable = (discrete ? root.modulus() - 1 : root.real()) < -1e-14 * size;
        if (!stable && root.imaginary() >= 0 && isHidden(scaled, driven, root)) {
          throw new InvalidProblemException(
              "the plant is not " + fault + " its mode at " + describe(root));
        }
      }
    }
  }

  private static double inverse(double value) {
    return value > Double.MIN_NORMAL ? 1 / value : 0;
  }

  /** For each state, the gain of the strongest path to it from an input. */
  private static double[] reach(Matrix a, Matrix b) {
    Matrix rows = b.transpose();
    double[] reach = Vectors.of(a.rows(), i -> Vectors.maxAbs(rows.column(i)));
    for (int sweep = 0; sweep < a.rows(); sweep++) {
      Checkpoint.pass(a.data().length);
      for (int j = 0; j < a.rows(); j++) {
        for (int i = 0; i < a.rows(); i++) {
          reach[i] = Math.max(reach[i], Math.abs(a.get(i, j)) * reach[j]);
        }
      }
    }
    return reach;
  }

  private static Root meanNear(Root mode, List<Root> modes, double radius) {
    List<Root> near =
        modes.stream()
            .filter(
                other ->
                    Math.hypot(other.real() - mode.real(), other.imaginary() - mode.imaginary())
                        <= radius)
            .toList();
    return new Root(
        near.stream().mapToDouble(Root::real).sum() / near.size(),
        near.stream().mapToDouble(Root::imaginary).sum() / near.size());
  }

  private static boolean isHidden(Matrix a, Matrix b, Root mode) {
    Matrix real = Matrix.sideBySide(List.of(a.copy().shift(-mode.real()), b));
    Matrix imaginary = new Matrix(real.rows(), real.columns()).shift(-mode.imaginary());
    return real.maxAbs() + imaginary.maxAbs() == 0
        || PivotedQr.of(Response.embedded(real, imaginary).transpose()).rank(TOLERANCE)
            < 2 * a.rows();
  }

  private static String describe(Root mode) {
    return rounded(mode.real())
        + (mode.imaginary() > 0 ? " +/- " + rounded(mode.imaginary()) + "i" : "");
  }

  private static String rounded(double value) {
    return String.format(Locale.ROOT, "%.6g", value + 0.0)
        .replaceFirst("(\\.\\d*[1-9])0*(?=e|$)|\\.0*(?=e|$)", "$1");
  }
}

package org.eigenbridge.solvers.verify.systems;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.linalg.PreciseMatrix;
import org.eigenbridge.solvers.linalg.Unsymmetric;
import org.eigenbridge.solvers.problem.InvalidProblemException;

/** A system from (w, u) to (z, y), whose last inputs and outputs belong to a controller u = K y. */
public record Plant(StateSpace system, int measurements, int controls, boolean discrete) {
  /** Throws {@link InvalidProblemException} for sizes that disagree or entries not finite. */
  public Plant {
    requireShare("measurements", measurements, system.outputs(), "outputs");
    requireShare("controls", controls, system.inputs(), "inputs");
    StateSpace.requireFinite("A", system.a());
    StateSpace.requireFinite("B", system.b());
    StateSpace.requireFinite("C", system.c());
    StateSpace.requireFinite("D", system.d());
  }

  private static void requireShare(String name, int count, int total, String whole) {
    if (count < 1 || count >= total) {
      throw new InvalidProblemException(
          "the number of "
              + name
              + " must be 1 or more and leave at least one of the plant's "
              + total
              + " "
              + whole
              + " for the norm, but is "
              + count);
    }
  }

  public int states() {
    return system.states();
  }

  /** The length of w. */
  public int disturbances() {
    return system.inputs() - controls;
  }

  /** The length of z. */
  public int errors() {
    return system.outputs() - measurements;
  }

  /** About how fast its fastest mode is; 1 in discrete time. */
  public double speed() {
    double size = system.dynamicsSize();
    return discrete || size == 0 ? 1 : size;
  }

  public double bytes() {
    return 8.0 * (states() + errors() + measurements) * (states() + disturbances() + controls);
  }

  public Matrix a() {
    return system.a();
  }

  public Matrix b1() {
    return system.b().columnRange(0, disturbances());
  }

  public Matrix b2() {
    return system.b().columnRange(disturbances(), system.inputs());
  }

  public Matrix c1() {
    return system.c().block(0, 0, errors(), states());
  }

  public Matrix c2() {
    return system.c().block(errors(), 0, measurements, states());
  }

  public Matrix d11() {
    return system.d().block(0, 0, errors(), disturbances());
  }

  public Matrix d12() {
    return system.d().block(0, disturbances(), errors(), controls);
  }

  public Matrix d21() {
    return system.d().block(errors(), 0, measurements, disturbances());
  }

  public Matrix d22() {
    return system.d().block(errors(), disturbances(), measurements, controls);
  }

  public StateSpace controlsToErrors() {
    return new StateSpace(a(), b2(), c1(), d12());
  }

  public StateSpace disturbancesToErrors() {
    return system.leading(errors(), disturbances());
  }

  /** The dual plant, whose control problem is this one's estimation problem. */
  public Plant transposed() {
    StateSpace dual =
        new StateSpace(
            a().transpose(),
            system.c().transpose(),
            system.b().transpose(),
            system.d().transpose());
    return new Plant(dual, controls, measurements, discrete);
  }

  /**
   * G(s + rate), or G(z / (1 - rate)), in triple-double. Its optimum is no higher than this
   * plant's, since a stable loop has its largest gain on the stability boundary.
   */
  public Plant damped(double rate) {
    StateSpace exact = system.mapped(PreciseMatrix::tripled);
    return rate == 0
        ? this
        : with(
            discrete
                ? new StateSpace(
                    exact.a().plus(-rate, a()),
                    exact.b().plus(-rate, system.b()),
                    system.c(),
                    system.d())
                : new StateSpace(
                    exact.a().copy().shift(-rate), system.b(), system.c(), system.d()));
  }

  /** Another system with the same controls, measurements and kind of time. */
  public Plant with(StateSpace other) {
    return new Plant(other, measurements, controls, discrete);
  }

  /** Runs a check on each plant. Among several, its complaint says which. */
  public static <T> void forEachNamed(List<T> plants, Consumer<T> check) {
    for (int k = 0; k < plants.size(); k++) {
      try {
        check.accept(plants.get(k));
      } catch (InvalidProblemException fault) {
        throw plants.size() == 1
            ? fault
            : new InvalidProblemException("plant " + (k + 1) + ": " + fault.getMessage());
      }
    }
  }

  /** The plant in continuous time. {@link StateSpace#toDiscrete} takes its controllers back. */
  public Plant toContinuous() {
    return discrete ? new Plant(system.toContinuous(), measurements, controls, false) : this;
  }

  /** The plant with D22 = 0. {@link #withD22Restored} takes its controllers back. */
  public Plant withoutD22() {
    Matrix d = system.d().copy().addBlock(errors(), disturbances(), -1, d22());
    return with(new StateSpace(a(), system.b(), system.c(), d));
  }

  /** K (I + D22 K)^-1, which does here what K does without D22; empty if it is not proper. */
  public Optional<StateSpace> withD22Restored(StateSpace controller) {
    return fedBack(controller, d22().times(-1));
  }

  /** The loop from w to z in double-double, plant's states first; empty if it is ill-posed. */
  public Optional<StateSpace> closedLoop(StateSpace controller) {
    return augmented(controller.states())
        .closedBy(PreciseMatrix.of(controller.packed()))
        .map(loop -> loop.leading(errors(), disturbances()));
  }

  /** The plant on which the gain [Ak Bk; Ck Dk] acts as a controller of that order does here. */
  public Plant augmented(int order) {
    int n = states() + order;
    Matrix old = system.packed();
    Matrix packed = new Matrix(old.rows() + 2 * order, old.columns() + 2 * order);
    for (int j = 0; j < old.columns(); j++) {
      for (int i = 0; i < old.rows(); i++) {
        packed.set(moved(i, errors(), order), moved(j, disturbances(), order), old.get(i, j));
      }
    }
    packed.addBlock(states(), n + disturbances(), 1, Matrix.identity(order));
    packed.addBlock(n + errors(), states(), 1, Matrix.identity(order));
    return new Plant(
        StateSpace.unpacked(packed, n), measurements + order, controls + order, discrete);
  }

  private int moved(int index, int channels, int order) {
    return index + (index < states() ? 0 : index < states() + channels ? order : 2 * order);
  }

  /** The system from (w, v) to (z, y) under u = K y + v; empty if it is ill-posed. */
  public Optional<StateSpace> closedBy(Matrix gain) {
    return fedBack(system, gain);
  }

  /** Adds the gain times the last outputs to the last inputs. */
  private static Optional<StateSpace> fedBack(StateSpace open, Matrix gain) {
    Matrix all = open.packed();
    int row = all.rows() - gain.columns();
    Matrix driven = all.columnRange(all.columns() - gain.rows(), all.columns());
    Matrix direct = driven.block(row, 0, gain.columns(), gain.rows());
    Matrix measured = all.block(row, 0, gain.columns(), all.columns());
    Matrix loop = gain.times(direct);
    Optional<Matrix> effective = Optional.of(gain);
    if (loop.maxAbs() != 0) {
      // An eigenvalue of K D22 at 1, to within round-off, leaves u undetermined.
      boolean posed =
          Double.isFinite(loop.maxAbs())
              && Unsymmetric.eigenvalues(loop.rounded()).stream()
                  .allMatch(root -> Math.hypot(root.real() - 1, root.imaginary()) > 1e-9);
      effective = posed ? Precise.solve(loop.scale(-1).shift(1), gain) : Optional.empty();
    }
    return effective
        .map(k -> all.plus(driven.times(k).times(measured)))
        .filter(closed -> Double.isFinite(closed.maxAbs()))
        .map(closed -> StateSpace.unpacked(closed, open.states()));
  }
}

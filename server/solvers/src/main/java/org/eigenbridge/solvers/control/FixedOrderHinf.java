package org.eigenbridge.solvers.control;

import java.util.List;
import java.util.Optional;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.pipeline.Memory;
import org.eigenbridge.solvers.pipeline.Options;
import org.eigenbridge.solvers.pipeline.Session;
import org.eigenbridge.solvers.problem.InvalidProblemException;
import org.eigenbridge.solvers.progress.Method;
import org.eigenbridge.solvers.progress.Monitor;
import org.eigenbridge.solvers.verify.systems.Plant;
import org.eigenbridge.solvers.verify.systems.StateSpace;
import org.eigenbridge.solvers.verify.systems.Tuning;

/** Designs a controller of a given order that locally minimises the closed loop's norm. */
public final class FixedOrderHinf {
  /** The Hessian is dense in the controller's entries. */
  private static final int MOST_ENTRIES = 10_000;

  private FixedOrderHinf() {}

  /**
   * The controllers that are searched.
   *
   * @param initial the first start and the values of the fixed entries, as [Ak Bk; Ck Dk]
   * @param fixed not zero where an entry is fixed
   * @param maxGain the bound on the other entries, which may be infinite
   */
  public record Structure(
      int order, Optional<Matrix> initial, Optional<Matrix> fixed, double maxGain) {
    public Structure(int order) {
      this(order, Optional.empty(), Optional.empty(), Double.POSITIVE_INFINITY);
    }
  }

  /**
   * Checks that the arguments of {@link #design} fit each other. It is quick.
   *
   * @throws InvalidProblemException if they do not
   */
  public static void check(Plant plant, Structure structure, Options options) {
    int order = structure.order;
    if (!(structure.maxGain > 0)) {
      throw new InvalidProblemException("max_gain must be positive, but is " + structure.maxGain);
    }
    if (options.method() != Method.AUTO && options.method() != Method.NONCONVEX_BUNDLE) {
      throw new InvalidProblemException(
          "a fixed-order design takes the method auto or nonconvex-bundle, not "
              + options.method().label());
    }
    if (options.x0().length > 0) {
      throw new InvalidProblemException("a fixed-order design starts from initial, not from x0");
    }
    if (order < 0) {
      throw new InvalidProblemException("order must be 0 or more, but is " + order);
    }
    if (((long) order + plant.controls()) * ((long) order + plant.measurements()) > MOST_ENTRIES) {
      throw new InvalidProblemException(
          "a controller of order " + order + " has more than " + MOST_ENTRIES + " entries");
    }
    structure.initial.ifPresent(matrix -> checkEntries("initial", matrix, plant, order));
    structure.fixed.ifPresent(matrix -> checkEntries("fixed", matrix, plant, order));
  }

  /**
   * For each start at work, the closed loops' Hamiltonian matrices and a Hessian in the entries.
   */
  public static Memory memory(List<Plant> plants, int order) {
    Plant first = plants.get(0);
    double entries = ((double) order + first.controls()) * ((double) order + first.measurements());
    double squares =
        plants.stream()
            .mapToDouble(
                plant ->
                    Math.pow(
                        (double) order + plant.states() + plant.disturbances() + plant.errors(), 2))
            .sum();
    return new Memory(
        plants.stream().mapToDouble(Plant::bytes).sum(),
        16 * (60 * squares + 3 * entries * entries));
  }

  private static void checkEntries(String name, Matrix matrix, Plant plant, int order) {
    StateSpace.requireSize(
        name + ", as [Ak Bk; Ck Dk],",
        matrix,
        order + plant.controls(),
        order + plant.measurements());
    StateSpace.requireFinite(name, matrix);
  }

  /**
   * Minimises the worst norm over plants that have the same controls, measurements and kind of
   * time.
   *
   * @throws InvalidProblemException as {@link #check} does, or if no controller can stabilise
   */
  public static DesignResult design(
      List<Plant> plants, Structure structure, Options options, Monitor monitor) {
    Plant plant = plants.get(0);
    check(plant, structure, options);
    Matrix zero =
        new Matrix(structure.order + plant.controls(), structure.order + plant.measurements());
    FreeEntries entries =
        new FreeEntries(
            new Tuning(
                structure.initial.orElse(zero), structure.fixed.orElse(zero), structure.maxGain));
    return new GainSearch(plants, structure.order, entries, new Session(options, monitor)).solve();
  }
}

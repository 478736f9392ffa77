package org.eigenbridge.solvers.control;

import java.util.List;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.linalg.Unsymmetric;
import org.eigenbridge.solvers.linalg.Vectors;
import org.eigenbridge.solvers.verify.systems.Plant;
import org.eigenbridge.solvers.verify.systems.StateSpace;

/**
 * A continuous-time plant without D22, in units and states that suit the synthesis LMIs.
 *
 * @param units how its signals relate to those of the plant that it was made from
 */
record ScaledPlant(
    Matrix a,
    Matrix b1,
    Matrix b2,
    Matrix c1,
    Matrix c2,
    Matrix d11,
    Matrix d12,
    Matrix d21,
    Units units) {
  private static final int SWEEPS = 12;

  /**
   * The original's frequency, norm, u and y are these multiples of the scaled plant's. Its Riccati
   * solutions are costates X costates' and states Y states'.
   */
  record Units(
      double frequency,
      double norm,
      Matrix controls,
      Matrix measurements,
      Matrix states,
      Matrix costates) {
    private Units with(double otherNorm, Matrix otherStates, Matrix otherCostates) {
      return new Units(frequency, otherNorm, controls, measurements, otherStates, otherCostates);
    }
  }

  /** Scales time, each state and each signal, so that the data are about 1. */
  static ScaledPlant balanced(Plant plant) {
    Units units =
        new Units(
            1,
            1,
            Matrix.identity(plant.controls()),
            Matrix.identity(plant.measurements()),
            Matrix.identity(plant.states()),
            Matrix.identity(plant.states()));
    ScaledPlant scaled =
        new ScaledPlant(
            plant.a(),
            plant.b1(),
            plant.b2(),
            plant.c1(),
            plant.c2(),
            plant.d11(),
            plant.d12(),
            plant.d21(),
            units);
    scaled = scaled.withUnitTime(rate(plant.system()));
    for (int sweep = 0; sweep < SWEEPS; sweep++) {
      scaled = scaled.withUnitGain().withUnitSignals().withEvenStates();
    }
    double direct = scaled.d11.norm();
    return direct > 1 || (direct > 0 && plant.states() == 0)
        ? scaled.withUnitNorm(direct * scaled.units.norm)
        : scaled;
  }

  /** The fastest pole, which no scaling changes, or the size of A if all poles are about 0. */
  private static double rate(StateSpace system) {
    double fastest =
        Unsymmetric.eigenvalues(system.balanced().a()).stream()
            .mapToDouble(pole -> pole.modulus())
            .max()
            .orElse(0);
    return fastest > 1e-4 * system.dynamicsSize() ? fastest : orOne(system.dynamicsSize());
  }

  int states() {
    return a.rows();
  }

  /** The dual plant, whose control problem is this one's estimation problem. */
  ScaledPlant transposed() {
    return new ScaledPlant(
        a.transpose(),
        c1.transpose(),
        c2.transpose(),
        b1.transpose(),
        b2.transpose(),
        d11.transpose(),
        d21.transpose(),
        d12.transpose(),
        units);
  }

  /**
   * The plant with more errors and disturbances, of these sizes: on the controls and measurements,
   * and on the states. Its loop contains this plant's, so its norm is no smaller.
   */
  ScaledPlant regularised(double onSignals, double onStates) {
    return withMoreErrors(onSignals, onStates)
        .transposed()
        .withMoreErrors(onSignals, onStates)
        .transposed();
  }

  private ScaledPlant withMoreErrors(double onControls, double onStates) {
    int n = states();
    int z = c1.rows();
    int rows = z + b2.columns() + n;
    return new ScaledPlant(
        a,
        b1,
        b2,
        new Matrix(rows, n)
            .addBlock(0, 0, 1, c1)
            .addBlock(rows - n, 0, onStates, Matrix.identity(n)),
        c2,
        new Matrix(rows, d11.columns()).addBlock(0, 0, 1, d11),
        new Matrix(rows, b2.columns())
            .addBlock(0, 0, 1, d12)
            .addBlock(z, 0, onControls, Matrix.identity(b2.columns())),
        d21,
        units);
  }

  /** Scales w and z alike, so that this norm of the original becomes 1. */
  ScaledPlant withUnitNorm(double norm) {
    double factor = Math.sqrt(units.norm / norm);
    return withChannels(factor, factor).withUnitSignals();
  }

  /** The plant in the states v, where x = T v. */
  ScaledPlant inStates(Matrix t, Matrix inverse) {
    return new ScaledPlant(
        inverse.times(a).times(t),
        inverse.times(b1),
        inverse.times(b2),
        c1.times(t),
        c2.times(t),
        d11,
        d12,
        d21,
        units.with(units.norm, units.states.times(t), units.costates.timesTranspose(inverse)));
  }

  /** A controller of this plant as one of the original. */
  StateSpace unscaled(StateSpace controller) {
    double root = Math.sqrt(units.frequency);
    double[] u = units.controls.diagonalEntries();
    double[] y = Vectors.map(units.measurements.diagonalEntries(), unit -> 1 / unit);
    return new StateSpace(
        controller.a().times(units.frequency),
        controller.b().withColumnsScaled(y).scale(root),
        controller.c().withRowsScaled(u).scale(root),
        controller.d().withRowsScaled(u).withColumnsScaled(y));
  }

  private ScaledPlant withUnitTime(double rate) {
    double factor = 1 / Math.sqrt(rate);
    return new ScaledPlant(
        a.times(1 / rate),
        b1.times(factor),
        b2.times(factor),
        c1.times(factor),
        c2.times(factor),
        d11,
        d12,
        d21,
        new Units(
            units.frequency * rate,
            units.norm,
            units.controls,
            units.measurements,
            units.states,
            units.costates));
  }

  /** Uses no size that the units of u and y can change, since the sweeps would then drift. */
  private ScaledPlant withUnitGain() {
    double w = b1.norm() > 0 ? b1.norm() : d21.norm() / c2.norm();
    double z = c1.norm() > 0 ? c1.norm() : d12.norm() / b2.norm();
    return withChannels(1 / orOne(w), 1 / orOne(z));
  }

  private ScaledPlant withChannels(double w, double z) {
    return new ScaledPlant(
        a,
        b1.times(w),
        b2,
        c1.times(z),
        c2,
        d11.times(w * z),
        d12.times(z),
        d21.times(w),
        units.with(units.norm / (w * z), units.states.times(1 / w), units.costates.times(1 / z)));
  }

  private ScaledPlant withUnitSignals() {
    double[] u = inverseLengths(Matrix.stacked(List.of(b2, d12)));
    double[] y = inverseLengths(Matrix.sideBySide(List.of(c2, d21)).transpose());
    return new ScaledPlant(
        a,
        b1,
        b2.withColumnsScaled(u),
        c1,
        c2.withRowsScaled(y),
        d11,
        d12.withColumnsScaled(u),
        d21.withRowsScaled(y),
        new Units(
            units.frequency,
            units.norm,
            units.controls.withRowsScaled(u),
            units.measurements.withRowsScaled(Vectors.map(y, factor -> 1 / factor)),
            units.states,
            units.costates));
  }

  /** One damped sweep of Osborne's balancing, which evens out what enters and leaves a state. */
  private ScaledPlant withEvenStates() {
    Matrix coupling = a.minus(Matrix.diagonal(a.diagonalEntries()));
    Matrix entering = Matrix.sideBySide(List.of(coupling, b1, b2)).transpose();
    Matrix leaving = Matrix.stacked(List.of(coupling, c1, c2));
    double[] t =
        Vectors.of(
            states(),
            k ->
                Math.pow(
                    orOne(Vectors.norm(entering.column(k)) / Vectors.norm(leaving.column(k))),
                    0.25));
    return inStates(Matrix.diagonal(t), Matrix.diagonal(Vectors.map(t, factor -> 1 / factor)));
  }

  private static double[] inverseLengths(Matrix columns) {
    return Vectors.of(columns.columns(), k -> 1 / orOne(Vectors.norm(columns.column(k))));
  }

  private static double orOne(double size) {
    return size > 0 && Double.isFinite(size) ? size : 1;
  }
}

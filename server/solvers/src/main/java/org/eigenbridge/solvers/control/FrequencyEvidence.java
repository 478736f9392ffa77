package org.eigenbridge.solvers.control;

import org.eigenbridge.solvers.linalg.Cholesky;
import org.eigenbridge.solvers.linalg.Eigen;
import org.eigenbridge.solvers.linalg.LinearSystem;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.linalg.PreciseMatrix;
import org.eigenbridge.solvers.linalg.Vectors;
import org.eigenbridge.solvers.verify.systems.DesignJudge;
import org.eigenbridge.solvers.verify.systems.Equilibration;
import org.eigenbridge.solvers.verify.systems.Frequency;
import org.eigenbridge.solvers.verify.systems.FrequencyWitness;
import org.eigenbridge.solvers.verify.systems.Plant;

/** Finds the errors that no control reaches at a frequency, and that w excites the most. */
final class FrequencyEvidence {
  private static final double RANK_TOLERANCE = 1e-13;
  private static final int REFINEMENTS = 3;

  /** After the refinements, an entry below this share of the largest is round-off of a zero. */
  private static final double NOISE = 1e-27;

  private FrequencyEvidence() {}

  /**
   * Offers the judge the witness of one side at the t of a {@link Frequency}, if it is above a
   * floor.
   */
  static void offer(Plant plant, boolean transposed, double t, double floor, DesignJudge judge) {
    Plant side = transposed ? plant.transposed() : plant;
    Frequency point = new Frequency(t, plant.discrete());
    int states = 2 * plant.states();
    double[] units = side.system().stateSizes();
    Plant even = side.with(side.system().inUnits(units));
    Matrix pencil = point.pencil(even.controlsToErrors());
    Equilibration equilibration = Equilibration.of(pencil);
    double[] rows = equilibration.rows();
    Matrix scaled = equilibration.applied(pencil);
    LinearSystem system = new LinearSystem(scaled.rounded(), RANK_TOLERANCE);
    Matrix basis = system.leftNullSpace().withRowsScaled(rows);
    if (basis.columns() == 0) {
      return;
    }
    Matrix whole = point.pencil(even.disturbancesToErrors()).rounded();
    Cholesky lengths = Cholesky.ofGram(basis.block(states, 0, 2 * side.errors(), basis.columns()));
    Matrix passed =
        lengths.forward(basis.transposeTimes(whole.columnRange(states, whole.columns())));
    Eigen top = Eigen.largest(passed.timesTranspose(passed), 1);
    if (!(Math.sqrt(top.value(0)) > floor) || Math.sqrt(top.value(0)) <= judge.bound()) {
      return;
    }
    Matrix vector = PreciseMatrix.of(system.leftNullSpace().times(lengths.backward(top.vectors())));
    for (int step = 0; step < REFINEMENTS; step++) {
      vector =
          vector.minus(Matrix.vector(system.solveTransposed(scaled.transposeTimes(vector).data())));
    }
    double[] entries = vector.data();
    double least = NOISE * vector.maxAbs();
    double[] back =
        Vectors.of(
            rows.length,
            i ->
                Math.abs(entries[i]) < least
                    ? 0
                    : rows[i] / (i < states ? units[i % units.length] : 1));
    judge.admit(new FrequencyWitness(transposed, t, vector.withRowsScaled(back)));
  }
}

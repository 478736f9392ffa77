package org.eigenbridge.solvers.verify.systems;

import java.util.Arrays;
import java.util.List;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.linalg.PreciseMatrix;
import org.eigenbridge.solvers.verify.Status;

/** Judges a controller of fixed order on the plants as stated. */
public record StationarityJudge(List<Plant> plants, Tuning tuning, double tol) {
  /** Inputs at a peak of one plant's loop, as columns with the real part above the imaginary. */
  public record Excitation(int plant, double frequency, Matrix inputs) {}

  /**
   * Unless it finds nothing, the controller is allowed and stabilises every plant.
   *
   * @param loops a witness for each plant's loop
   */
  public Finding check(
      StateSpace controller, List<NormJudge.Witness> loops, List<Excitation> excitations) {
    double norm = 0;
    double ceiling = 0;
    for (int k = 0; k < plants.size(); k++) {
      Finding loop = NormJudge.checkLoop(plants.get(k), controller, loops.get(k), tol);
      norm = Math.max(norm, loop.objective());
      ceiling = Math.max(ceiling, loop.bound());
    }
    Matrix gain = controller.packed();
    if (Double.isNaN(norm) || !tuning.allows(gain)) {
      return Finding.NOTHING;
    }
    Subgradient subgradient = new Subgradient(gain, norm);
    for (Excitation excitation : excitations) {
      Plant plant = plants.get(excitation.plant).augmented(controller.states());
      int z = plant.errors();
      int w = plant.disturbances();
      plant
          .closedBy(PreciseMatrix.of(gain))
          .flatMap(new Frequency(excitation.frequency, plant.discrete())::response)
          .ifPresent(
              g ->
                  subgradient.add(
                      g.block(0, 0, z, w).inBlocks(),
                      g.block(0, 0, z, w).spectralNorm(),
                      g.block(0, w, z, plant.controls()).inBlocks(),
                      g.block(z, 0, plant.measurements(), w).inBlocks(),
                      excitation.inputs));
    }
    boolean tuned = Arrays.stream(tuning.fixed().data()).anyMatch(entry -> entry == 0);
    // A gain of 0 at one frequency does not show that the norm is 0.
    double error = !tuned ? 0 : norm == 0 ? ceiling : subgradient.error(tuning);
    return new Finding(
        error <= tol ? Status.STATIONARY : Status.INACCURATE, norm, Double.NaN, error);
  }
}

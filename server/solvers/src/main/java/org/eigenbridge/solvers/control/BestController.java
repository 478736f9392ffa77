package org.eigenbridge.solvers.control;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.eigenbridge.solvers.progress.Deadline;
import org.eigenbridge.solvers.verify.systems.Plant;
import org.eigenbridge.solvers.verify.systems.StateSpace;

/**
 * The controller to return, among those that are offered. Each is judged on the user's own loop.
 */
final class BestController {
  private final Plant plant;
  private final StandardForm form;
  private final Deadline deadline;
  private final List<Offer> kept = new ArrayList<>();
  private Optional<StateSpace> controller = Optional.empty();
  private double norm = Double.POSITIVE_INFINITY;

  private record Offer(StateSpace controller, double norm, double size) {}

  BestController(Plant plant, StandardForm form, Deadline deadline) {
    this.plant = plant;
    this.form = form;
    this.deadline = deadline;
  }

  /** Keeps a controller of the standard form if it has the least norm so far. */
  void offer(StateSpace standard) {
    offer(standard, 0);
  }

  /** The same, or if its norm is below the target. */
  void offer(StateSpace standard, double target) {
    Optional<StateSpace> candidate = form.restored(standard).map(StateSpace::balanced);
    double value =
        candidate
            .map(found -> deadline.sparing(() -> DesignResult.norm(plant, found)))
            .orElse(Double.NaN);
    if (value < Math.max(norm, target)) {
      controller = candidate;
      norm = value;
      kept.add(new Offer(candidate.orElseThrow(), value, standard.balanced().packed().maxAbs()));
    }
  }

  /**
   * Goes back to the smallest of the controllers that it has kept, among those that meet a target.
   */
  void preferSmall(double target) {
    kept.stream()
        .filter(offer -> offer.norm <= target)
        .min(Comparator.comparingDouble(Offer::size))
        .ifPresent(
            offer -> {
              controller = Optional.of(offer.controller);
              norm = offer.norm;
            });
  }

  Optional<StateSpace> controller() {
    return controller;
  }

  /** Infinite without a controller. */
  double norm() {
    return norm;
  }

  /** [Ak Bk; Ck Dk] column by column, or nothing. */
  double[] entries() {
    return controller.map(found -> found.packed().data()).orElse(new double[0]);
  }
}

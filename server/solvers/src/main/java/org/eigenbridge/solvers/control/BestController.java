package org.eigenbridge.solvers.control;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.eigenbridge.solvers.progress.Deadline;
import org.eigenbridge.solvers.verify.systems.Plant;
import org.eigenbridge.solvers.verify.systems.StateSpace;

/** The controllers that are worth keeping, by the gains of the user's own loops. */
final class BestController {
  private final Plant plant;
  private final StandardForm form;
  private final Deadline deadline;
  private final List<Offer> kept = new ArrayList<>();

  record Offer(StateSpace controller, NormEvidence loop, double norm, double size) {}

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
    form.restored(standard)
        .map(StateSpace::balanced)
        .flatMap(
            controller ->
                deadline
                    .sparing(() -> NormEvidence.ofLoop(plant, controller))
                    .map(
                        loop ->
                            new Offer(
                                controller,
                                loop,
                                loop.cautiousGain(),
                                standard.balanced().packed().maxAbs())))
        .filter(offer -> offer.norm < Math.max(norm(), target))
        .ifPresent(kept::add);
  }

  /** The one that was kept last. */
  Optional<Offer> latest() {
    return kept.isEmpty() ? Optional.empty() : Optional.of(kept.get(kept.size() - 1));
  }

  /** Those that meet a target, smallest first, and then the others by their norms. */
  List<Offer> ranked(double target) {
    return kept.stream()
        .sorted(
            Comparator.<Offer>comparingDouble(offer -> Math.max(target, offer.norm))
                .thenComparingDouble(Offer::size))
        .toList();
  }

  Optional<StateSpace> controller() {
    return latest().map(Offer::controller);
  }

  /** Infinite without a controller. */
  double norm() {
    return latest().map(Offer::norm).orElse(Double.POSITIVE_INFINITY);
  }

  /** [Ak Bk; Ck Dk] column by column, or nothing. */
  double[] entries() {
    return controller().map(found -> found.packed().data()).orElse(new double[0]);
  }
}

package org.eigenbridge.solvers.control;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import org.eigenbridge.solvers.linalg.Checkpoint;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.linalg.Vectors;
import org.eigenbridge.solvers.pipeline.Options;
import org.eigenbridge.solvers.pipeline.Session;
import org.eigenbridge.solvers.progress.Method;
import org.eigenbridge.solvers.progress.Run;
import org.eigenbridge.solvers.verify.Status;
import org.eigenbridge.solvers.verify.systems.Finding;
import org.eigenbridge.solvers.verify.systems.NormJudge;
import org.eigenbridge.solvers.verify.systems.Plant;
import org.eigenbridge.solvers.verify.systems.StateSpace;
import org.eigenbridge.solvers.verify.systems.StationarityJudge;

/** The multistart: a short descent from each start, and long ones from the best of them. */
final class GainSearch {
  /** By default, the starts times the states are about this, within the next two numbers. */
  private static final int START_STATES = 240;

  private static final int FEWEST_STARTS = 4;
  private static final int MOST_STARTS = 24;

  /** Starts are drawn so many at a time, whatever the number of cores. */
  private static final int BATCH = 4;

  private static final int MOST_RETREATS = 12;
  private static final int FINALISTS = 2;
  private static final int SHORT_DESCENT = 30;
  private static final int LONG_DESCENT = 300;

  /** Above so many states, a long descent is not kept up for the last digits. */
  private static final int MANY_STATES = 30;

  private final List<Plant> originals;
  private final int order;
  private final FreeEntries entries;
  private final Session session;
  private final Run run;
  private final List<Descent> descents = new ArrayList<>();

  /** For each descent that is kept, the loops that it closes. */
  private final Map<Descent, List<NormEvidence>> loops = new HashMap<>();

  private List<Plant> plants;
  private Descent best;
  private Finding finding = Finding.NOTHING;
  private int starts;

  GainSearch(List<Plant> originals, int order, FreeEntries entries, Session session) {
    this.originals = originals;
    this.order = order;
    this.entries = entries;
    this.session = session;
    run = session.runOf(Method.NONCONVEX_BUNDLE);
  }

  DesignResult solve() {
    session.supervise(() -> search(session.options()));
    Optional<StateSpace> controller = Optional.ofNullable(best).map(this::controller);
    return DesignResult.of(controller, report(), session, Method.NONCONVEX_BUNDLE);
  }

  private void search(Options options) {
    Plant.forEachNamed(originals, HiddenModes::refuse);
    plants =
        originals.stream()
            .map(plant -> plant.with(plant.system().balanced()).augmented(order))
            .toList();
    int states = plants.stream().mapToInt(Plant::states).sum();
    int usual =
        Math.max(FEWEST_STARTS, Math.min(MOST_STARTS, START_STATES / Math.max(1, states) / 2 * 2));
    Random random = new Random(options.seed());
    int wanted = entries.count() == 0 ? 1 : options.starts().orElse(usual);
    do {
      List<Function<Run, Optional<Descent>>> batch = new ArrayList<>();
      for (; batch.size() < BATCH && starts < wanted; starts++) {
        double[] drawn = entries.start(starts == 0 ? entries.initial() : randomValues(random));
        double[] start = states > MANY_STATES ? nearerIfUnstable(drawn) : drawn;
        boolean first = starts == 0;
        batch.add(own -> first || !own.isInterrupted() ? attempt(start, own) : Optional.empty());
      }
      sideBySide(batch).forEach(descent -> descent.ifPresent(this::keep));
      wanted =
          entries.count() == 0
              ? 1
              : options.starts().orElse(best == null ? Math.max(MOST_STARTS, 2 * usual) : usual);
    } while (starts < wanted && !run.isInterrupted());
    if (!run.isInterrupted()) {
      finish(options.maxIterations().orElse(LONG_DESCENT), states > MANY_STATES ? 1e-4 : 1e-7);
    }
    while (best != null && !isAccepted(best)) {
      descents.remove(best);
      best =
          descents.stream().reduce((one, next) -> next.isBetterThan(one) ? next : one).orElse(null);
    }
  }

  /** Whether the judge finds that the descent's controller stabilises every plant. */
  private boolean isAccepted(Descent descent) {
    List<NormJudge.Witness> witnesses = new ArrayList<>();
    for (NormEvidence loop : loops.get(descent)) {
      loop.sharpen();
      loop.stability(loop.judge(run.tol())::check)
          .ifPresent(proof -> witnesses.add(proof.witness()));
    }
    if (witnesses.size() == originals.size()) {
      finding =
          new StationarityJudge(originals, entries.tuning, run.tol())
              .check(controller(descent), witnesses, descent.excitations());
    }
    return finding.provesAnything();
  }

  /** Steps that are held back cannot be counted against max_iterations. */
  private <T> List<T> sideBySide(List<Function<Run, T>> pieces) {
    return session.options().maxIterations().isPresent()
        ? pieces.stream().map(piece -> piece.apply(run)).toList()
        : HeldSteps.sideBySide(run, pieces);
  }

  /** To stabilise a large plant is dear, so a start moves towards a gain that does already. */
  private double[] nearerIfUnstable(double[] drawn) {
    Stabiliser stabiliser = new Stabiliser(plants, entries, run);
    double[] anchor = best == null ? entries.start(entries.initial()) : best.x;
    double[] way = Vectors.plus(drawn, -1, anchor);
    return stabiliser.isStable(anchor)
        ? DoubleStream.iterate(1, share -> share / 4)
            .limit(MOST_RETREATS)
            .mapToObj(share -> Vectors.plus(anchor, share, way))
            .filter(stabiliser::isStable)
            .findFirst()
            .orElse(drawn)
        : drawn;
  }

  private Optional<Descent> attempt(double[] start, Run own) {
    try {
      return new Stabiliser(plants, entries, own)
          .from(start)
          .map(x -> new Descent(plants, entries, own, x, 1e-3).solve(SHORT_DESCENT));
    } catch (ArithmeticException | Checkpoint.Stopped breakdown) {
      return Optional.empty();
    }
  }

  /** A descent that is stationary, or level with one that is, has no more to gain. */
  private void finish(int limit, double worthwhile) {
    List<Function<Run, Descent>> finalists =
        descents.stream()
            .filter(
                one ->
                    descents.stream()
                        .noneMatch(
                            other ->
                                other.isStationary()
                                    && Math.abs(other.norm - one.norm) <= 1e-6 * one.norm))
            .sorted(Comparator.comparingDouble(descent -> descent.norm))
            .limit(FINALISTS)
            .<Function<Run, Descent>>map(
                one -> own -> new Descent(plants, entries, own, one.x, worthwhile).solve(limit))
            .toList();
    sideBySide(finalists).forEach(this::keep);
  }

  private StateSpace controller(Descent descent) {
    return StateSpace.unpacked(entries.gain(descent.x), order);
  }

  /**
   * A descent counts with the norm of the user's own loops, and loses its claim if that differs.
   */
  private void keep(Descent descent) {
    List<NormEvidence> closed =
        session
            .deadline()
            .sparing(
                () ->
                    originals.stream()
                        .flatMap(plant -> NormEvidence.ofLoop(plant, controller(descent)).stream())
                        .toList());
    if (closed.size() < originals.size()) {
      return;
    }
    double norm = closed.stream().mapToDouble(NormEvidence::gain).max().orElseThrow();
    if (Math.abs(norm - descent.norm) > Math.max(run.tol(), 1e-10) * norm) {
      descent.error = Double.NaN;
    }
    descent.norm = closed.stream().mapToDouble(NormEvidence::cautiousGain).max().orElseThrow();
    descents.add(descent);
    loops.put(descent, closed);
    best = best == null || descent.isBetterThan(best) ? descent : best;
  }

  /**
   * A gain that moves the poles by about their own size or less, and later by more, about the start
   * or the best.
   */
  private double[] randomValues(Random random) {
    Plant plant = plants.get(0);
    double speed = plant.speed();
    double reach =
        speed
            * Math.pow(
                10,
                (starts < FEWEST_STARTS ? 0 : 1.5) * random.nextDouble() - 2 * random.nextDouble());
    boolean local = best != null && starts % 2 == 0;
    double[] centre = local ? entries.values(best.x) : entries.initial();
    Matrix inputs = plant.b2();
    Matrix outputs = plant.c2().transpose();
    return Vectors.of(
        entries.count(),
        k -> {
          int row = entries.row(k);
          int column = entries.column(k);
          double effect = Vectors.norm(inputs.column(row)) * Vectors.norm(outputs.column(column));
          double size =
              reach / (effect > 0 ? effect : speed) + (local ? Math.abs(centre[k]) / 2 : 0);
          double change = Math.min(size, entries.bound() / 2) * random.nextGaussian();
          return centre[k]
              + (row == column && row < order && !plant.discrete() ? -Math.abs(change) : change);
        });
  }

  private Report report() {
    if (best == null) {
      return session.isStopped()
          ? Report.stopped(session.stop(), Finding.NOTHING, "no stabilising controller was found")
          : new Report(
              Finding.NOTHING,
              "no stabilising controller of order "
                  + order
                  + " was found from "
                  + starts
                  + (starts == 1 ? " start" : " starts")
                  + "; one may still exist");
    } else if (session.isStopped()) {
      Finding numbers =
          finding.provesAnything()
              ? finding
              : new Finding(Status.FAILED, best.norm, Double.NaN, best.error);
      return report(
          Report.stopped(
              session.stop(), numbers, "the controller is the best stabilising one so far"));
    } else if (finding.status().isFirm()) {
      return report(
          new Report(
              finding,
              "the loop is stable and its norm is stationary; a better controller may exist"));
    }
    return report(
        best.exhausted
            ? new Report(
                new Finding(Status.LIMIT, finding.objective(), Double.NaN, finding.error()),
                "the loop is stable, but its norm was still falling after the default "
                    + LONG_DESCENT
                    + " steps")
            : new Report(
                finding,
                "the loop is stable, but progress ended short of a stationary point, as it does where the best gain is infinite or on the edge of stability"));
  }

  private Report report(Report plain) {
    return new Report(plain.finding(), plain.message(), best.multiplicity);
  }
}

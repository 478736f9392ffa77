package org.eigenbridge.solvers.control;

import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.linalg.PreciseMatrix;
import org.eigenbridge.solvers.linalg.Vectors;
import org.eigenbridge.solvers.verify.systems.Finding;
import org.eigenbridge.solvers.verify.systems.Frequency;
import org.eigenbridge.solvers.verify.systems.NormJudge;
import org.eigenbridge.solvers.verify.systems.Plant;
import org.eigenbridge.solvers.verify.systems.StateSpace;

/** The highest peak of a stable system, and the search for the witnesses that a judge asks for. */
final class NormEvidence {
  /** Gains in two precisions that differ by less than this share agree. */
  private static final double AGREEMENT = 1e-11;

  /** Some twenty times what round-off does to a controller's entries. */
  private static final double NUDGE = 10 * Vectors.EPSILON;

  private static final int MOST_RIVALS = 8;
  private static final int MOST_CLIMBS = 30;

  /** Squaring a matrix that is far from normal loses more digits than the judge's check does. */
  private static final List<UnaryOperator<Matrix>> TRIES =
      List.of(
          Matrix::rounded,
          Matrix::rounded,
          PreciseMatrix::of,
          PreciseMatrix::tripled,
          PreciseMatrix::tripled);

  /** A witness, and what the judge made of it. */
  record Proof(NormJudge.Witness witness, Finding finding) {}

  private final StateSpace system;
  private final boolean discrete;
  private final StableSystem stable;
  private final HinfNorm found;
  private double frequency;
  private double gain;

  /** That of the loop in double, with the last digits of its controller changed. */
  private double twinGain;

  private NormEvidence(StateSpace system, boolean discrete, StableSystem stable) {
    this.system = system;
    this.discrete = discrete;
    this.stable = stable;
    found = new HinfNorm(stable, List.of()).confirmed();
    frequency = found.peaks().get(0).frequency;
    gain = gainAt(frequency);
    twinGain = gain;
  }

  /**
   * Empty unless its poles are stable. The system may be in double-double.
   *
   * @throws ArithmeticException if the gain cannot be computed
   */
  static Optional<NormEvidence> of(StateSpace system, boolean discrete) {
    return StableSystem.of(system.mapped(Matrix::rounded), discrete)
        .map(stable -> new NormEvidence(system, discrete, stable));
  }

  /** Empty if the loop is ill-posed, beyond computing, or unstable within round-off. */
  static Optional<NormEvidence> ofLoop(Plant plant, StateSpace controller) {
    try {
      Random random = new Random(0);
      Matrix nudged = controller.packed().map(entry -> entry * (1 + NUDGE * random.nextGaussian()));
      Optional<StableSystem> twin =
          plant
              .augmented(controller.states())
              .closedBy(nudged)
              .flatMap(
                  loop ->
                      StableSystem.of(
                          loop.leading(plant.errors(), plant.disturbances()), plant.discrete()));
      Optional<NormEvidence> evidence =
          twin.flatMap(any -> plant.closedLoop(controller))
              .flatMap(loop -> of(loop, plant.discrete()));
      evidence.ifPresent(
          own -> own.twinGain = new HinfNorm(twin.orElseThrow(), List.of(own.frequency)).value());
      return evidence;
    } catch (ArithmeticException breakdown) {
      return Optional.empty();
    }
  }

  NormJudge judge(double tol) {
    return new NormJudge(system, discrete, tol);
  }

  double gain() {
    return gain;
  }

  /** The t of the peak's {@link Frequency}. */
  double frequency() {
    return frequency;
  }

  /**
   * The gain, plus what double precision makes of it: a user computes and runs the loop in that.
   */
  double cautiousGain() {
    double doubt = Math.max(Math.abs(found.value() - gain), Math.abs(twinGain - gain));
    return doubt <= AGREEMENT * gain ? gain : gain + doubt;
  }

  private double gainAt(double t) {
    double value = new Frequency(t, discrete).gain(system);
    if (!Double.isFinite(value)) {
      throw new ArithmeticException(
          "the gain overflowed, or a pole is within round-off of the boundary");
    }
    return value;
  }

  /** Where double precision has blurred the peaks, climbs those that may be the highest again. */
  void sharpen() {
    double blur = (cautiousGain() - gain) / cautiousGain();
    if (blur > 0) {
      found.peaks().stream()
          .filter(peak -> peak.gain >= (1 - 100 * blur) * found.value())
          .limit(MOST_RIVALS)
          .forEach(peak -> climb(peak, blur));
    }
  }

  /** By parabolas through three gains. */
  private void climb(Response start, double blur) {
    double at = start.frequency;
    double value = gainAt(at);
    double width = Math.min(at / 4, Math.sqrt(blur * start.gain / Math.abs(start.bend)));
    for (int step = 0; step < MOST_CLIMBS && !start.isReal() && width > Math.ulp(at); step++) {
      double left = gainAt(at - width);
      double right = gainAt(at + width);
      double bend = 2 * value - left - right;
      double move =
          Math.max(-4, Math.min(4, (right - left) / (2 * Math.max(bend, Double.MIN_NORMAL))));
      if (Math.abs(move * (right - left)) <= AGREEMENT * value) {
        break;
      }
      double next = Math.max(at / 2, at + move * width);
      double reached = gainAt(next);
      width =
          reached > value
              ? Math.min(next / 4, Math.max(width / 4, Math.abs(next - at)))
              : width / 4;
      at = reached > value ? next : at;
      value = Math.max(value, reached);
    }
    frequency = value > gain ? at : frequency;
    gain = Math.max(gain, value);
  }

  /** A witness of stability alone that the judge accepts. */
  Optional<Proof> stability(Function<NormJudge.Witness, Finding> judge) {
    return search(
        system.leading(0, 0).stateSizes(),
        Double.POSITIVE_INFINITY,
        even -> Doubling.lyapunov(even.a(), Matrix.identity(even.states()), discrete),
        judge);
  }

  /**
   * The same for a norm within this share of the gain. Part of the share goes on small outputs of
   * all the states, which make the inequality strict.
   */
  Optional<Proof> ceiling(double share, Function<NormJudge.Witness, Finding> judge) {
    if (gain == 0) {
      return Optional.empty();
    }
    return search(
        system.stateSizes(),
        gain * (1 + 0.9 * share),
        even ->
            Doubling.boundedReal(
                withStatesShown(even, gain * Math.sqrt(share / 2)),
                gain * (1 + 0.6 * share),
                discrete),
        judge);
  }

  /** With the states as further outputs, scaled to this norm. */
  private StateSpace withStatesShown(StateSpace even, double norm) {
    int n = even.states();
    int rows = even.outputs() + n;
    StateSpace states =
        new StateSpace(even.a(), even.b(), Matrix.identity(n), new Matrix(n, even.inputs()))
            .mapped(Matrix::rounded);
    double reach =
        new HinfNorm(StableSystem.withPoles(states, discrete, stable.poles()), List.of()).value();
    return new StateSpace(
        even.a(),
        even.b(),
        even.c()
            .zeros(rows, n)
            .addBlock(0, 0, 1, even.c())
            .addBlock(even.outputs(), 0, norm / (reach > 0 ? reach : 1), Matrix.identity(n)),
        even.d().zeros(rows, even.inputs()).addBlock(0, 0, 1, even.d()));
  }

  /** Each try is in the units that give the last one's storage a unit diagonal. */
  private Optional<Proof> search(
      double[] balanced,
      double level,
      Function<StateSpace, Matrix> storage,
      Function<NormJudge.Witness, Finding> judge) {
    double[] sizes = balanced;
    for (UnaryOperator<Matrix> precision : TRIES) {
      try {
        double[] inverses = Vectors.map(sizes, size -> 1 / size);
        Matrix p =
            storage
                .apply(system.inUnits(sizes).mapped(precision))
                .withRowsScaled(inverses)
                .withColumnsScaled(inverses);
        NormJudge.Witness witness = new NormJudge.Witness(frequency, level, p);
        Finding finding = judge.apply(witness);
        if (finding.provesAnything()) {
          return Optional.of(new Proof(witness, finding));
        }
        sizes =
            Vectors.map(
                p.diagonalEntries(), entry -> Math.scalb(1.0, -Math.getExponent(entry) / 2));
      } catch (ArithmeticException breakdown) {
        // More precision may do.
      }
    }
    return Optional.empty();
  }
}

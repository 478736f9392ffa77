package org.eigenbridge.solvers.control;

import java.util.List;
import java.util.Optional;
import org.eigenbridge.solvers.linalg.Unsymmetric.Root;
import org.eigenbridge.solvers.verify.systems.StateSpace;

/**
 * A stable system in the form in which its frequency response is found: balanced, in continuous
 * time.
 */
record StableSystem(StateSpace system, List<Root> poles) {
  /** Up to this order a frequency is cheap in any form. */
  private static final int FEW_STATES = 12;

  /**
   * Mixing the states blurs poles that are this much slower than the fastest, so up to some order
   * such a system keeps its own.
   */
  private static final double STIFF = 1e7;

  private static final int MOST_UNREDUCED = 40;

  /** Empty unless it is stable. */
  static Optional<StableSystem> of(StateSpace given, boolean discrete) {
    return given
        .stablePoles(discrete)
        .map(
            own ->
                withPoles(
                    given,
                    discrete,
                    discrete ? own.stream().map(StableSystem::toContinuous).toList() : own));
  }

  /** For a system whose poles, in continuous time, are known. */
  static StableSystem withPoles(StateSpace given, boolean discrete, List<Root> poles) {
    StateSpace system = discrete ? given.balanced().toContinuous() : given.balanced();
    double size = system.a().maxAbs();
    boolean stiff = poles.stream().anyMatch(pole -> -STIFF * pole.real() < size);
    return new StableSystem(
        system.states() > (stiff ? MOST_UNREDUCED : FEW_STATES) ? system.hessenberg() : system,
        poles);
  }

  /** (z - 1) / (z + 1). */
  private static Root toContinuous(Root z) {
    double square = Math.pow(z.real() + 1, 2) + Math.pow(z.imaginary(), 2);
    return new Root((Math.pow(z.modulus(), 2) - 1) / square, 2 * z.imaginary() / square);
  }

  /** The part between the first inputs and outputs. */
  StableSystem leading(int outputs, int inputs) {
    return new StableSystem(system.leading(outputs, inputs), poles);
  }
}

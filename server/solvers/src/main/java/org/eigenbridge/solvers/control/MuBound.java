package org.eigenbridge.solvers.control;

import java.util.List;
import java.util.Optional;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.pipeline.Memory;
import org.eigenbridge.solvers.pipeline.Options;
import org.eigenbridge.solvers.pipeline.Result;
import org.eigenbridge.solvers.pipeline.Session;
import org.eigenbridge.solvers.problem.InvalidProblemException;
import org.eigenbridge.solvers.progress.Method;
import org.eigenbridge.solvers.progress.Monitor;
import org.eigenbridge.solvers.verify.systems.ComplexMatrix;
import org.eigenbridge.solvers.verify.systems.MuScalings;
import org.eigenbridge.solvers.verify.systems.StateSpace;
import org.eigenbridge.solvers.verify.systems.Uncertainty;

/** The upper bound of a structured singular value, of Fan, Tits and Doyle. */
public final class MuBound {
  /** The result has an objective exactly when there are scalings to prove it. */
  public record Answer(Result result, Optional<MuScalings> scalings) {}

  private final ComplexMatrix m;
  private final Uncertainty structure;
  private final Options options;

  /**
   * Checks the arguments. It is quick.
   *
   * @param blocks a row for each block: [r c] if full, [r 0] for a repeated complex scalar, and [-r
   *     0] for a real one
   * @throws InvalidProblemException if they do not fit each other
   */
  public MuBound(ComplexMatrix m, Matrix blocks, Options options) {
    StateSpace.requireFinite("M", m.real());
    StateSpace.requireFinite("the imaginary part of M", m.imaginary());
    structure = Uncertainty.of(blocks, m.real().rows(), m.real().columns());
    if (!List.of(Method.AUTO, Method.INTERIOR_POINT).contains(options.method())) {
      throw new InvalidProblemException(
          "mu_bound takes the method auto or interior-point, not " + options.method().label());
    } else if (options.x0().length > 0) {
      throw new InvalidProblemException("mu_bound takes no x0");
    }
    this.m = m;
    this.options = options;
  }

  /** At most so many real numbers are sought. */
  public double unknowns() {
    return structure.unknowns();
  }

  /** The Newton matrix three times, the work of two LMIs, and copies of expanded coefficients. */
  public Memory memory() {
    double order = (m.isReal() ? 1.0 : 2.0) * Math.max(structure.inputs(), structure.outputs());
    double expanded = Math.min(unknowns(), MuVariables.EXPANDED_PER_ROW * order);
    return new Memory(
        16.0 * structure.inputs() * structure.outputs(),
        8 * (3 * unknowns() * unknowns() + (120 + 8 * expanded) * order * order));
  }

  /** Solves on the calling thread. */
  public Answer solve(Monitor monitor) {
    Session session = new Session(options, monitor);
    MuSearch search = new MuSearch(m, structure, session);
    session.supervise(search::run);
    return search.answer();
  }
}

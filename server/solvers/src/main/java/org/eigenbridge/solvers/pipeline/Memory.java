package org.eigenbridge.solvers.pipeline;

import java.util.Optional;
import org.eigenbridge.solvers.kkt.NewtonLayout;
import org.eigenbridge.solvers.linalg.Checkpoint;
import org.eigenbridge.solvers.problem.AffineFunction;
import org.eigenbridge.solvers.problem.AffineMap;
import org.eigenbridge.solvers.problem.InvalidProblemException;
import org.eigenbridge.solvers.problem.LinearMap;
import org.eigenbridge.solvers.problem.Objective;
import org.eigenbridge.solvers.problem.Problem;
import org.eigenbridge.solvers.problem.ProductTerm;
import org.eigenbridge.solvers.progress.Method;
import org.eigenbridge.solvers.transform.EigenvalueForm;

/**
 * The bytes that a solve is expected to take, on the heap and off it, from the problem's sizes.
 *
 * @param data what the problem itself holds
 * @param work what its methods add while they run
 */
public record Memory(double data, double work) {
  /** Of a sparse entry, and of the objects around one coefficient matrix. */
  static final int ENTRY_BYTES = 16;

  private static final int MATRIX_BYTES = 100;

  /** What admission may spend on a question that sizes do not answer: about a third of a second. */
  static final double ADMISSION_WORK = 3e8;

  public double total() {
    return data + work;
  }

  /**
   * For the way in which {@link Solver#solve} will go about the problem.
   *
   * @throws InvalidProblemException if the memory would do, but a matrix is too large for an array
   */
  public static Memory of(Problem problem, Options options) {
    double data = dataOf(problem);
    double room = options.memoryLimit() - data;
    double work = workOf(problem, options, room);
    if (options.method() != Method.AUTO && options.method() != Method.INTERIOR_POINT) {
      checkIndices(problem.variableCount(), work, room);
    }
    problem
        .functions()
        .filter(AffineFunction.class::isInstance)
        .forEach(function -> checkIndices(function.size(), work, room));
    return new Memory(data, work);
  }

  /** Only a method that holds a dense matrix of so large an order is given the bytes for one. */
  private static void checkIndices(double order, double work, double room) {
    if (order > NewtonLayout.LARGEST_DENSE && work >= 8 * order * order && work <= room) {
      throw new InvalidProblemException(
          ("the problem needs a dense matrix of order " + (long) order)
              + ", which is more than 2^31 entries, whatever the memory");
    }
  }

  private static double workOf(Problem problem, Options options, double room) {
    Footprint size = Footprint.of(problem);
    if (!problem.isConvex()) {
      return size.secondOrderBytes();
    }
    return switch (options.method()) {
      case AUTO, INTERIOR_POINT, RICCATI -> plannedWork(problem, options, size, room);
      case SPECTRAL_BUNDLE -> bundleWork(problem, size);
      case APPROXIMATE_EIGENVALUE, SMOOTHING_GRADIENT, RELATIVE_SMOOTHING, SMOOTHING_LBFGS ->
          size.firstOrderBytes();
      case AUGMENTED_LAGRANGIAN -> size.lagrangianBytes();
      case SMOOTHING_NEWTON -> size.smoothingNewtonBytes();
      case NEWTON, SECOND_ORDER_BUNDLE, NONCONVEX_BUNDLE -> size.secondOrderBytes();
    };
  }

  /** The plan's forms with their reserve, or where none fits, the opening that goes before them. */
  private static double plannedWork(Problem problem, Options options, Footprint size, double room) {
    Optional<Plan> plan = Plan.ifConic(problem, options);
    double bytes = plan.map(Plan::bytes).orElse(size.interiorBytes());
    double unknowns =
        plan.map(found -> found.first().unknowns()).orElse(size.variables() + size.added());
    boolean eliminates = plan.filter(found -> found.first().kind() == Form.Kind.KYP).isPresent();
    if (bytes <= options.memoryLimit() && Double.isFinite(bytes)) {
      return Math.max(bytes, eliminates ? 0 : Math.min(room, bytes + size.reserveBytes(unknowns)));
    }
    double dense = Double.isFinite(bytes) ? bytes : 24 * unknowns * unknowns + size.coneBytes();
    double work =
        switch (Opening.of(problem, options, plan)) {
          case SMOOTHING_LBFGS -> size.firstOrderBytes();
          case SMOOTHING_THEN_NEWTON ->
              eigenvalueWork(problem, options, size.smoothingNewtonBytes(), dense);
          case BUNDLE, BUNDLE_THEN_NEWTON ->
              eigenvalueWork(problem, options, bundleWork(problem, size), dense);
          case LAGRANGIAN -> size.lagrangianBytes();
          case NONE -> dense;
        };
    checkIndices(unknowns, work, room);
    return work;
  }

  /** Where only the job can find out whether the problem has the form, it gets the chance. */
  private static double eigenvalueWork(
      Problem problem, Options options, double work, double otherwise) {
    return work <= options.memoryLimit()
            && Checkpoint.within(
                    ADMISSION_WORK, () -> EigenvalueForm.allowingSums(problem).isPresent())
                .orElse(true)
        ? work
        : otherwise;
  }

  /**
   * The check of a spectral objective is dense. That of a sparse LMI keeps a bit for each entry.
   */
  private static double bundleWork(Problem problem, Footprint size) {
    double order = Math.sqrt(size.squares());
    // Each coefficient is held on the bundle's basis, which grows with the order to some 30
    // vectors.
    double perVariable = Math.min(160 + 2 * order, 2000);
    double vectors = size.rest() + 8 * (500 * order + perVariable * size.variables());
    if (problem.objective() instanceof Objective.Spectral) {
      return vectors + 24 * size.squares();
    }
    return vectors
        + (EigenvalueForm.isSparseTrace(problem) ? size.squares() / 4 : size.firstOrderBytes());
  }

  private static double dataOf(Problem problem) {
    return 8.0 * problem.variableCount() + problem.functions().mapToDouble(Memory::dataOf).sum();
  }

  private static double dataOf(AffineMap map) {
    if (map instanceof LinearMap rows) {
      return ENTRY_BYTES * ((double) rows.size() + rows.start(rows.size()));
    }
    AffineFunction function = (AffineFunction) map;
    double bytes = MATRIX_BYTES + (double) ENTRY_BYTES * function.constantEntries().count();
    for (AffineFunction.Coefficient coefficient : function.coefficients()) {
      bytes += MATRIX_BYTES + (double) ENTRY_BYTES * coefficient.matrix().count();
    }
    for (ProductTerm term : function.products()) {
      bytes += 8.0 * function.size() * (term.variable().rows() + term.variable().columns());
    }
    return bytes;
  }
}

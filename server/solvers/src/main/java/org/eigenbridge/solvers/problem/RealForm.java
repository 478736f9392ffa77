package org.eigenbridge.solvers.problem;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.linalg.Vectors;

/**
 * A cone program as a problem in real variables, and the way back to the program's layout. The
 * variables are the real parts of x, and then the imaginary parts of its complex entries.
 */
public final class RealForm {
  private final int length;
  private final int[] complexVariables;
  private final boolean complex;
  private final double constant;
  private final LinearMap slots;
  private final ConeRows cones;
  private final Problem problem;

  /** A column in the program's layout. That of a real program has no imaginary part. */
  public record Column(Matrix real, Optional<Matrix> imaginary) {}

  public RealForm(ConeProgram program) {
    length = program.a().columns();
    constant = program.constant();
    double[] c = program.c().stacked();
    complexVariables =
        IntStream.range(0, length)
            .filter(k -> c[length + k] != 0 || program.complexVariables().contains(k))
            .toArray();
    complex =
        complexVariables.length > 0
            || program.a().imaginary.count() + program.b().imaginary.count() > 0;
    slots = slots(program);
    cones = new ConeRows(program, slots);
    double[] cost =
        Vectors.of(
            length + complexVariables.length,
            k -> k < length ? c[k] : c[length + complexVariables[k - length]]);
    problem =
        new Problem(
                cost.length,
                Vectors.maxAbs(cost) > 0
                        || cones.constraints.stream().anyMatch(Constraint.Penalty.class::isInstance)
                    ? new Objective.Linear(cost, constant, /* negated= */ false)
                    : new Objective.Feasibility(),
                cones.constraints)
            .withData(Problem.Data.ROUNDED);
  }

  /** The real parts of b - A x, and then its imaginary parts. */
  private LinearMap slots(ConeProgram program) {
    int rows = program.a().rows();
    FunctionBuilder builder = new FunctionBuilder("the slack", 2 * rows, 1);
    builder.add(FunctionBuilder.CONSTANT, 0, 0, Matrix.vector(program.b().stacked()));
    for (boolean imaginary : new boolean[] {false, true}) {
      EntryList part = imaginary ? program.a().imaginary : program.a().real;
      for (int e = 0; e < part.count(); e++) {
        double value = part.value(e);
        builder.add(part.column(e), part.row(e) + (imaginary ? rows : 0), 0, -value);
        int twin = Arrays.binarySearch(complexVariables, part.column(e));
        if (twin >= 0) {
          builder.add(
              length + twin, part.row(e) + (imaginary ? 0 : rows), 0, imaginary ? value : -value);
        }
      }
    }
    return builder.entrywise();
  }

  public Problem problem() {
    return problem;
  }

  /**
   * The program's objective, given that of the problem, which lacks a constant that stands alone.
   */
  public double objective(double value) {
    return problem.objective() instanceof Objective.Feasibility ? value + constant : value;
  }

  /** The length of the program's own x. */
  public int length() {
    return length;
  }

  /** A point or a ray. */
  public Column point(double[] x) {
    double[] stacked = Arrays.copyOf(Arrays.copyOf(x, length), 2 * length);
    for (int k = 0; k < complexVariables.length; k++) {
      stacked[length + complexVariables[k]] = x[length + k];
    }
    return split(stacked);
  }

  /** b - A x, or -A x for a ray. */
  public Column slack(double[] x, boolean ray) {
    return split((ray ? slots.linear(x) : slots.value(x)).data());
  }

  /** The program's dual, given one dual per constraint. None gives zero. */
  public Column dual(List<Matrix> duals) {
    return split(cones.restore(duals));
  }

  private Column split(double[] stacked) {
    Matrix parts = new Matrix(stacked.length / 2, 2, stacked);
    return new Column(
        parts.columnRange(0, 1), complex ? Optional.of(parts.columnRange(1, 2)) : Optional.empty());
  }
}

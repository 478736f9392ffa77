package org.eigenbridge.solvers.spectral;

import java.util.List;
import java.util.stream.IntStream;
import org.eigenbridge.solvers.certify.DualRepair;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.linalg.Vectors;
import org.eigenbridge.solvers.problem.Candidate;
import org.eigenbridge.solvers.problem.Dual;
import org.eigenbridge.solvers.problem.EigenvalueProblem;
import org.eigenbridge.solvers.problem.FunctionOperator;
import org.eigenbridge.solvers.progress.Run;
import org.eigenbridge.solvers.progress.Step;

/**
 * Reports the steps of an eigenvalue method, and hands in its points and rays when they are due.
 */
public final class Tracker implements AutoCloseable {

  private final Run run;
  private final int limit;

  /** No bounded f falls below the smallest eigenvalue at y = 0 (Oustry, Lemma 3.5). */
  private final double floor;

  private Candidate unchecked;
  private double bestResidual = Double.POSITIVE_INFINITY;
  private double residual;
  private double repairedAt = Double.POSITIVE_INFINITY;

  /** The size of the eigenvalues at the first report, for problems where they all end at 0. */
  private double unit;

  private double lowest = Double.POSITIVE_INFINITY;
  private int idle;

  /** The limit is the method's own on its steps. */
  public Tracker(EigenvalueProblem problem, Run run, int limit) {
    this.run = run;
    this.limit = limit;
    double[] origin = new double[problem.dimension()];
    floor =
        problem.linearPart(origin)
            + problem.summed()
                * IntStream.range(0, problem.blockCount())
                    .mapToDouble(b -> gershgorin(problem.value(b, origin)))
                    .min()
                    .orElseThrow();
  }

  private static double gershgorin(Matrix matrix) {
    return Vectors.min(
        Vectors.of(
            matrix.rows(),
            i ->
                matrix.get(i, i)
                    + Math.abs(matrix.get(i, i))
                    - Vectors.sum(Vectors.map(matrix.column(i), Math::abs))));
  }

  /** Reports a step, and says whether to go on. */
  public boolean proceed(String kind, Spectrum spectrum, DualEstimate dual) {
    double[] y = spectrum.point();
    double objective = spectrum.objective();
    double bound = objective - dual.shortfall() - Vectors.dot(dual.gradient(), y);
    double gap = Math.max(dual.shortfall(), Math.abs(objective - bound));
    unit = unit > 0 ? unit : spectrum.radius();
    double size = spectrum.radius() < 1e-3 * unit ? unit : spectrum.radius();
    residual =
        Math.max(
            Vectors.maxAbs(dual.gradient()), gap / (Math.abs(objective) + Math.abs(bound) + size));

    boolean proceed =
        run.proceed(
            new Step(
                kind,
                y,
                objective,
                bound,
                residual,
                dual.multiplicity(),
                Step.leading(spectrum.values())),
            limit);
    idle = objective < lowest - spectrum.roundOff() || residual < bestResidual / 2 ? 0 : idle + 1;
    lowest = Math.min(lowest, objective);
    Candidate point = new Candidate.Point(y, dual.duals());
    if (residual < bestResidual) {
      bestResidual = residual;
      unchecked = residual <= run.tol() ? null : point;
    }
    if ((residual <= run.tol() && (run.settles(point) || settlesOnceRepaired(spectrum, dual)))
        || (objective < floor && run.settles(new Candidate.Ray(y, y)))) {
      unchecked = null;
      return false;
    }
    return proceed;
  }

  /** The user's units may ask for a far smaller gradient than the method's own do. */
  private boolean settlesOnceRepaired(Spectrum spectrum, DualEstimate dual) {
    EigenvalueProblem problem = spectrum.problem();
    if (residual > repairedAt / 2
        || problem.summed() > 1
        || dual.duals().stream().anyMatch(one -> one.form() != Dual.Form.FACTOR)) {
      return false;
    }
    repairedAt = residual;
    List<Matrix> factors =
        DualRepair.ofSubgradient(
            problem,
            IntStream.range(0, problem.blockCount())
                .mapToObj(b -> new FunctionOperator(problem.function(b)))
                .toList(),
            dual.duals().stream().map(Dual::matrix).toList(),
            Vectors.filled(problem.dimension(), 1));
    return run.settles(
        new Candidate.Point(spectrum.point(), factors.stream().map(Dual::ofFactor).toList()));
  }

  /** The relative distance from optimality of the step last reported. */
  public double residual() {
    return residual;
  }

  /** How many steps in a row have improved neither f nor the residual. */
  public int idle() {
    return idle;
  }

  /** Hands in the best point, unless that has been done. */
  @Override
  public void close() {
    if (unchecked != null) {
      run.settles(unchecked);
    }
  }
}

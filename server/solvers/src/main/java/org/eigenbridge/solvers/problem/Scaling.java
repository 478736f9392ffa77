package org.eigenbridge.solvers.problem;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.linalg.Vectors;

/**
 * The natural units of a problem: factors for variables, rows and the objective that bring its
 * nonzero data to about 1.
 *
 * <p>The factors make the mean square root of the nonzero magnitudes 1 in every row and for every
 * variable, the constant counting as one more variable. That condition has one solution, unlike
 * equal norms. Sinkhorn's iteration finds it from products with vectors, so product terms stay
 * unexpanded. Tiny entries can outvote the rest, so where no units remove them, only the {@link
 * TellingData} count.
 */
public final class Scaling {
  private static final int MOST_SWEEPS = 300;
  private static final int FEWEST_SWEEPS = 10;

  /** Sweeps times variables, which bounds the time that a huge problem spends here. */
  private static final double MOST_WORK = 3e6;

  /** From this order on, sweeps over the dense factors of sparse product terms would be slow. */
  private static final int SMALLEST_EXPANDED = 200;

  private static final double SETTLED = 5e-3;

  /** Norms within this ratio count as balanced. */
  private static final double BALANCED = 100;

  /** The inverses of the entries in a row add up to less, if none is tiny. */
  private static final double EVEN = 1e5;

  private final double[] variables;
  private final List<double[]> rows;
  private final double objective;

  /** Units that are known without a search. */
  public Scaling(double[] variables, List<double[]> rows, double objective) {
    this.variables = variables;
    this.rows = rows;
    this.objective = objective;
  }

  public static Scaling of(Problem given) {
    Problem problem =
        given.hasPenalties() && new LooseBounds(given).forcingConstant() == 0
            ? withSquaresCompleted(given)
            : given;
    List<AffineMap> maps =
        Stream.concat(
                problem.constraints().stream().map(Constraint::function),
                Stream.of(objectiveMap(problem)))
            .map(
                map ->
                    map instanceof AffineFunction function && function.size() >= SMALLEST_EXPANDED
                        ? SparsePattern.expandedIfSparse(function)
                        : map)
            .toList();
    Scaling all = of(problem, maps, maps);
    return all.isEven(maps)
        ? all
        : TellingData.of(problem, maps).map(telling -> of(problem, maps, telling)).orElse(all);
  }

  /**
   * Roughly so. Where no constant forces x from 0, its size is that at which squares match the
   * cost.
   */
  private static Problem withSquaresCompleted(Problem problem) {
    return problem.with(
        problem.objective(),
        problem.constraints().stream()
            .map(
                constraint -> {
                  if (!(constraint instanceof Constraint.Squares squares)) {
                    return constraint;
                  }
                  LinearMap root = squares.function();
                  double[] curvatures = new double[problem.variableCount()];
                  root.mapMagnitudes(datum -> datum * datum)
                      .addColumnSums(Vectors.filled(root.size(), 1), curvatures);
                  double[] sizes =
                      Vectors.of(
                          curvatures.length,
                          k -> curvatures[k] > 0 ? Math.abs(problem.cost()[k]) / curvatures[k] : 0);
                  return constraint.withFunction(
                      root.withConstant(root.mapMagnitudes(datum -> datum).linear(sizes).data()));
                })
            .toList());
  }

  /**
   * Whether no row has tiny entries in these units, which are then right, whatever the user's are.
   */
  private boolean isEven(List<AffineMap> maps) {
    double[] inverses = Vectors.map(variables, size -> 1 / size);
    for (int k = 0; k < maps.size(); k++) {
      AffineMap map = maps.get(k);
      double[] factors =
          k < rows.size()
              ? rows.get(k)
              : Vectors.filled(
                  map.size(), map instanceof LinearMap ? objective : Math.sqrt(objective));
      double[] sums =
          map.mapMagnitudes(datum -> 1 / datum)
              .rowSums(1, inverses, Vectors.map(factors, factor -> 1 / factor));
      if (!(Vectors.maxAbs(sums) < EVEN)) {
        return false;
      }
    }
    return true;
  }

  /**
   * All data count in the sums, so none ends up large. Only the telling ones count in the means.
   */
  private static Scaling of(Problem problem, List<AffineMap> maps, List<AffineMap> telling) {
    int count = problem.variableCount();
    double[] ones = Vectors.filled(count, 1);
    List<Part> parts = new ArrayList<>();
    for (Constraint constraint : problem.constraints()) {
      int k = parts.size();
      parts.add(
          new Part(
              maps.get(k),
              telling.get(k),
              ones,
              constraint.joinsEntries() && !(constraint instanceof Constraint.Squares)));
    }
    Part objective = new Part(maps.get(parts.size()), telling.get(parts.size()), ones, true);
    parts.add(objective);
    double[] entries = new double[count + 1];
    parts.forEach(part -> part.addColumnSums(part.pattern, entries));
    double[] columns = Vectors.filled(count + 1, 1);
    int sweeps =
        (int) Math.max(FEWEST_SWEEPS, Math.min(MOST_SWEEPS, MOST_WORK / Math.max(1, count)));
    for (int sweep = 0; sweep < sweeps; sweep++) {
      double change = 0;
      double[] sums = new double[count + 1];
      for (Part part : parts) {
        change = Math.max(change, part.balanceRows(columns));
        part.addColumnSums(part.roots, sums);
      }
      for (int k = 0; k <= count; k++) {
        double factor = ratio(entries[k], columns[k] * sums[k]);
        columns[k] *= factor;
        change = Math.max(change, Math.abs(factor - 1));
      }
      if (change < SETTLED) {
        break;
      }
    }
    double constant = columns[count];
    List<double[]> rows =
        parts.subList(0, parts.size() - 1).stream().map(part -> part.factors(constant)).toList();
    double factor = objective.commonFactor(constant);
    double penalties = penaltySize(problem, rows);
    return new Scaling(
        Vectors.of(count, k -> entries[k] == 0 ? 1 : square(columns[k] / constant)),
        rows,
        penalties > 0
            ? 1 / (penalties + (Vectors.maxAbs(problem.cost()) > 0 ? 1 / factor : 0))
            : factor);
  }

  /** The typical size of one square, and of a change in one log det. */
  private static double penaltySize(Problem problem, List<double[]> rows) {
    double roots = 0;
    double count = 0;
    double weight = 0;
    for (int k = 0; k < rows.size(); k++) {
      if (problem.constraints().get(k) instanceof Constraint.LogDet term) {
        weight = Math.max(weight, term.weight());
      } else if (problem.constraints().get(k) instanceof Constraint.Squares) {
        roots += Vectors.sum(Vectors.map(rows.get(k), factor -> 1 / factor));
        count += rows.get(k).length;
      }
    }
    return weight + (count > 0 ? square(roots / count) : 0);
  }

  /** Whether, in the user's units, all rows, variables and constants have like norms. */
  public static boolean isBalanced(Problem problem) {
    double[] columns = new double[problem.variableCount()];
    double[] all = Vectors.filled(columns.length, 1);
    DoubleStream.Builder squares = DoubleStream.builder();
    for (Constraint constraint : problem.constraints()) {
      AffineMap data = constraint.function().mapMagnitudes(datum -> datum * datum);
      double[] ones = Vectors.filled(data.size(), 1);
      Arrays.stream(data.rowSums(1, all, ones)).forEach(squares);
      double constant = data.addColumnSums(ones, columns);
      squares.add(constraint.isEquality() ? 0 : constant);
    }
    Arrays.stream(columns).forEach(squares);
    DoubleSummaryStatistics range =
        squares.build().filter(square -> square > 0).summaryStatistics();
    return range.getMax() <= BALANCED * BALANCED * range.getMin();
  }

  /** The user's own units. */
  public static Scaling identity(Problem problem) {
    return uniform(problem, 1);
  }

  /** The same, but for this factor of the objective. */
  public static Scaling uniform(Problem problem, double objective) {
    return new Scaling(
        Vectors.filled(problem.variableCount(), 1),
        problem.constraints().stream()
            .map(constraint -> Vectors.filled(constraint.function().size(), 1))
            .toList(),
        objective);
  }

  private static AffineMap objectiveMap(Problem problem) {
    return problem
        .objective()
        .matrix()
        .map(AffineMap.class::cast)
        .orElseGet(() -> LinearMap.ofRow(problem.cost(), 0));
  }

  /** The natural size of each entry of x. */
  public double[] variables() {
    return variables;
  }

  /** The factors d of a constraint: entry (i, j) scales by d_i d_j, and that of a column by d_i. */
  public double[] rows(int constraint) {
    return rows.get(constraint);
  }

  /** The factor of the objective; its inverse is the objective's natural size. */
  public double objective() {
    return objective;
  }

  /** A constraint's value in natural units. */
  public Matrix scaledValue(int constraint, AffineMap map, Matrix value) {
    return congruence(map, value, rows(constraint));
  }

  /** A value of the map, with these factors for its rows. */
  public static Matrix congruence(AffineMap map, Matrix value, double[] factors) {
    return map instanceof LinearMap
        ? value.withRowsScaled(factors)
        : Matrix.of(
            value.rows(), value.rows(), (i, j) -> factors[i] * value.get(i, j) * factors[j]);
  }

  /** A gradient in natural units. */
  public double[] scaledGradient(double[] gradient) {
    return Vectors.of(variables.length, k -> objective * variables[k] * gradient[k]);
  }

  private static double ratio(double wanted, double actual) {
    return wanted > 0 && actual > 0 ? wanted / actual : 1;
  }

  private static double square(double value) {
    return value * value;
  }

  /** One constraint or the objective, with the square roots of its row factors. */
  private static final class Part {
    final AffineMap pattern;
    final AffineMap roots;
    final boolean oneFactor;
    final double[] weights;
    final double[] entries;

    Part(AffineMap map, AffineMap telling, double[] ones, boolean oneFactor) {
      this.pattern = telling.mapMagnitudes(value -> 1);
      this.roots = map.mapMagnitudes(Math::sqrt);
      this.oneFactor = oneFactor;
      this.weights = Vectors.filled(map.size(), 1);
      this.entries = pattern.rowSums(1, ones, weights);
    }

    double balanceRows(double[] columns) {
      double[] sums = roots.rowSums(columns[columns.length - 1], columns, weights);
      double common = oneFactor ? ratio(Vectors.sum(entries), Vectors.sum(sums)) : 0;
      double change = 0;
      for (int i = 0; i < weights.length; i++) {
        double factor = oneFactor ? common : ratio(entries[i], sums[i]);
        weights[i] *= roots instanceof LinearMap ? factor : Math.sqrt(factor);
        change = Math.max(change, Math.abs(factor - 1));
      }
      return change;
    }

    void addColumnSums(AffineMap map, double[] sums) {
      sums[sums.length - 1] += map.addColumnSums(weights, sums);
    }

    double[] factors(double constant) {
      double shared = roots instanceof LinearMap ? constant * constant : constant;
      double typical = shared * square(Vectors.maxAbs(weights));
      return Vectors.of(
          weights.length, i -> entries[i] == 0 ? typical : shared * square(weights[i]));
    }

    double commonFactor(double constant) {
      if (Vectors.sum(entries) == 0) {
        return 1;
      }
      double factor = factors(constant)[0];
      return roots instanceof LinearMap ? factor : square(factor);
    }
  }
}

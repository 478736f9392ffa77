package org.eigenbridge.solvers.bundle;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.eigenbridge.solvers.linalg.BlockLanczos;
import org.eigenbridge.solvers.linalg.Eigen;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.linalg.Vectors;
import org.eigenbridge.solvers.problem.EigenvalueProblem;
import org.eigenbridge.solvers.problem.FunctionOperator;
import org.eigenbridge.solvers.progress.Run;

/** The eigenvalue problem as seen through products with vectors. Lists have one entry per block. */
final class BundleOracle {
  final EigenvalueProblem problem;
  final List<FunctionOperator> operators;
  private final List<BlockLanczos> solvers;

  /** Each evaluation yields {@code count} Ritz pairs of each block. */
  BundleOracle(EigenvalueProblem problem, int count, Run run) {
    this.problem = problem;
    operators = perBlock(b -> new FunctionOperator(problem.function(b)));
    solvers = perBlock(b -> new BlockLanczos(problem.order(b), count, run::isInterrupted));
  }

  /** A point with its blocks' operators, their leading Ritz pairs, and the resulting f. */
  @SuppressWarnings("ArrayRecordComponent") // Never changed; equality is not used.
  record Evaluation(
      double[] y, List<UnaryOperator<Matrix>> blocks, List<Eigen> pairs, double objective) {
    /** The Ritz values of all blocks, largest first. */
    double[] values() {
      return descending(pairs);
    }

    /** The sum of the inner products of the blocks with V V'. */
    double dot(List<Matrix> factors) {
      return IntStream.range(0, blocks.size())
          .mapToDouble(b -> factors.get(b).dot(blocks.get(b).apply(factors.get(b))))
          .sum();
    }

    /** The Ritz vectors of the {@code count} largest values. */
    List<Matrix> leading(int count) {
      int[] counts = shares(pairs, count);
      return IntStream.range(0, counts.length)
          .mapToObj(b -> pairs.get(b).leading(counts[b]).vectors())
          .toList();
    }
  }

  static double[] descending(List<Eigen> blocks) {
    return blocks.stream()
        .flatMapToDouble(block -> Arrays.stream(block.values()))
        .map(value -> -value)
        .sorted()
        .map(value -> -value)
        .toArray();
  }

  /** How many of the {@code count} largest values each block has. */
  static int[] shares(List<Eigen> blocks, int count) {
    int[] counts = new int[blocks.size()];
    IntStream.range(0, counts.length)
        .boxed()
        .flatMap(b -> Arrays.stream(blocks.get(b).values()).mapToObj(value -> Map.entry(b, -value)))
        .sorted(Map.Entry.comparingByValue())
        .limit(count)
        .forEach(entry -> counts[entry.getKey()]++);
    return counts;
  }

  <T> List<T> perBlock(IntFunction<T> function) {
    return IntStream.range(0, problem.blockCount()).mapToObj(function).toList();
  }

  List<Matrix> noVectors() {
    return perBlock(b -> new Matrix(problem.order(b), 0));
  }

  /** Finds f(y) to {@code accuracy}, or stops once it is known to exceed {@code ceiling}. */
  Evaluation evaluate(double[] y, List<Matrix> hints, double accuracy, double ceiling) {
    List<UnaryOperator<Matrix>> blocks = values(y);
    double linear = problem.linearPart(y);
    List<Eigen> pairs =
        perBlock(
            b -> solvers.get(b).largest(blocks.get(b), hints.get(b), accuracy, ceiling - linear));
    return new Evaluation(y, blocks, pairs, linear + descending(pairs)[0]);
  }

  private List<UnaryOperator<Matrix>> values(double[] y) {
    double[] x = problem.coordinates().point(y);
    return perBlock(b -> operators.get(b).value(x));
  }

  /** The blocks' changes along a direction. */
  private List<UnaryOperator<Matrix>> changes(double[] direction) {
    double[] x = problem.coordinates().direction(direction);
    return perBlock(b -> operators.get(b).linear(x));
  }

  /** The slope of f far out along a direction, erring low. */
  double recession(double[] direction, List<Matrix> hints, double accuracy) {
    List<UnaryOperator<Matrix>> changes = changes(direction);
    double linear = Vectors.dot(problem.cost(), direction);
    return linear
        + descending(
            perBlock(b -> solvers.get(b).largest(changes.get(b), hints.get(b), accuracy, -linear)))[
            0];
  }

  /** About the root mean square of the eigenvalues at y, in the block where it is largest. */
  double size(double[] y) {
    SplittableRandom random = new SplittableRandom(1);
    List<UnaryOperator<Matrix>> blocks = values(y);
    return perBlock(
            b -> {
              Matrix probe = Matrix.of(problem.order(b), 2, (i, j) -> random.nextDouble() - 0.5);
              return blocks.get(b).apply(probe).norm() / probe.norm();
            })
        .stream()
        .reduce(0.0, Math::max);
  }

  /** A*(V V') + c tr(V V'), which is a subgradient if the trace is 1. */
  double[] slope(List<Matrix> factors) {
    double[] sum = new double[problem.coordinates().variableCount()];
    for (int b = 0; b < factors.size(); b++) {
      problem.function(b).addFactoredAdjoint(1, factors.get(b), sum);
    }
    return Vectors.plus(problem.coordinates().gradient(sum), trace(factors), problem.cost());
  }

  static double trace(List<Matrix> factors) {
    return factors.stream().mapToDouble(factor -> factor.dot(factor)).sum();
  }

  static List<Matrix> withUnitTrace(List<Matrix> factors) {
    double scale = 1 / Math.sqrt(trace(factors));
    return factors.stream().map(factor -> factor.times(scale)).toList();
  }
}

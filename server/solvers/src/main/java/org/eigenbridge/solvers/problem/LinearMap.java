package org.eigenbridge.solvers.problem;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.linalg.Vectors;

/** The column A x + b, with A stored as sparse rows. Its arrays are shared and never changed. */
public final class LinearMap implements AffineMap {
  private final int[] starts;
  private final int[] variables;
  private final double[] values;
  private final double[] constant;

  /** Row i has the entries {@code starts[i]} to {@code starts[i + 1] - 1}, by rising variable. */
  public LinearMap(int[] starts, int[] variables, double[] values, double[] constant) {
    this.starts = starts;
    this.variables = variables;
    this.values = values;
    this.constant = constant;
  }

  /** The rows of all the maps, in order. */
  public static LinearMap stacked(List<LinearMap> maps) {
    int rows = maps.stream().mapToInt(LinearMap::size).sum();
    int entries = maps.stream().mapToInt(map -> map.values.length).sum();
    LinearMap all =
        new LinearMap(new int[rows + 1], new int[entries], new double[entries], new double[rows]);
    int row = 0;
    for (LinearMap map : maps) {
      int first = all.starts[row];
      System.arraycopy(map.variables, 0, all.variables, first, map.variables.length);
      System.arraycopy(map.values, 0, all.values, first, map.values.length);
      for (int i = 0; i < map.size(); i++) {
        all.constant[row] = map.constant[i];
        all.starts[++row] = first + map.starts[i + 1];
      }
    }
    return all;
  }

  @Override
  public int size() {
    return constant.length;
  }

  @Override
  public int columns() {
    return 1;
  }

  @Override
  public int[] variables() {
    return Indices.distinct(variables.clone());
  }

  public int[] variablesOf(int row) {
    return Arrays.copyOfRange(variables, starts[row], starts[row + 1]);
  }

  public double[] coefficientsOf(int row) {
    return Arrays.copyOfRange(values, starts[row], starts[row + 1]);
  }

  /** The same rows in other indices into x, which must keep their order. */
  public LinearMap renumbered(IntUnaryOperator index) {
    return new LinearMap(starts, Arrays.stream(variables).map(index).toArray(), values, constant);
  }

  /** The first entry of a row; {@code start(row + 1)} ends it. */
  public int start(int row) {
    return starts[row];
  }

  public int variable(int entry) {
    return variables[entry];
  }

  public double coefficient(int entry) {
    return values[entry];
  }

  @Override
  public Matrix constant() {
    return Matrix.vector(constant.clone());
  }

  @Override
  public Matrix linear(double[] x) {
    double[] result = new double[size()];
    for (int i = 0; i < result.length; i++) {
      for (int e = starts[i]; e < starts[i + 1]; e++) {
        result[i] += values[e] * x[variables[e]];
      }
    }
    return Matrix.vector(result);
  }

  @Override
  public Matrix value(double[] x) {
    return linear(x).addScaled(1, Matrix.vector(constant));
  }

  @Override
  public double[] diagonal(double constantWeight, double[] x) {
    return Vectors.plus(linear(x).data(), constantWeight, constant);
  }

  @Override
  public void addAdjoint(double factor, Matrix dual, double[] target) {
    for (int i = 0; i < size(); i++) {
      double weight = factor * dual.data()[i];
      for (int e = starts[i]; e < starts[i + 1]; e++) {
        target[variables[e]] += weight * values[e];
      }
    }
  }

  @Override
  public double constantDot(Matrix dual) {
    return Vectors.dot(constant, dual.data());
  }

  @Override
  public double[] rowSums(double constantWeight, double[] x, double[] weights) {
    return Vectors.timesEntries(weights, diagonal(constantWeight, x));
  }

  @Override
  public double addColumnSums(double[] weights, double[] target) {
    addAdjoint(1, Matrix.vector(weights), target);
    return Vectors.dot(constant, weights);
  }

  @Override
  public LinearMap mapMagnitudes(DoubleUnaryOperator function) {
    DoubleUnaryOperator mapped = Magnitudes.of(function);
    return new LinearMap(
        starts, variables, Vectors.map(values, mapped), Vectors.map(constant, mapped));
  }

  LinearMap mapEntries(EntryChange change) {
    double[] changed = new double[values.length];
    for (int i = 0; i < size(); i++) {
      for (int e = starts[i]; e < starts[i + 1]; e++) {
        changed[e] = change.apply(variables[e], i, i, values[e]);
      }
    }
    return new LinearMap(
        starts,
        variables,
        changed,
        Vectors.of(size(), i -> change.apply(FunctionBuilder.CONSTANT, i, i, constant[i])));
  }

  @Override
  public LinearMap withColumns(Matrix all) {
    int count = all.columns() - 1;
    Matrix rows = all.transpose();
    return stacked(
        IntStream.range(0, size())
            .mapToObj(i -> ofRow(Arrays.copyOf(rows.column(i), count), all.get(i, count)))
            .toList());
  }

  public static LinearMap ofDiagonal(double[] entries) {
    return new LinearMap(
        IntStream.rangeClosed(0, entries.length).toArray(),
        IntStream.range(0, entries.length).toArray(),
        entries,
        new double[entries.length]);
  }

  public static LinearMap ofConstant(double[] constant) {
    return new LinearMap(new int[constant.length + 1], new int[0], new double[0], constant);
  }

  /** The one row a'x + constant. */
  public static LinearMap ofRow(double[] a, double constant) {
    int[] support = IntStream.range(0, a.length).filter(k -> a[k] != 0).toArray();
    return new LinearMap(
        new int[] {0, support.length},
        support,
        Vectors.of(support.length, e -> a[support[e]]),
        new double[] {constant});
  }

  public LinearMap row(int row) {
    return rows(row, row + 1);
  }

  /** The rows from {@code from} to {@code to - 1}. */
  public LinearMap rows(int from, int to) {
    return new LinearMap(
        IntStream.rangeClosed(from, to).map(row -> starts[row] - starts[from]).toArray(),
        Arrays.copyOfRange(variables, starts[from], starts[to]),
        Arrays.copyOfRange(values, starts[from], starts[to]),
        Arrays.copyOfRange(constant, from, to));
  }

  /** The one row coefficient * x[variable]. */
  public static LinearMap ofVariable(int variable, double coefficient) {
    return new LinearMap(
        new int[] {0, 1}, new int[] {variable}, new double[] {coefficient}, new double[1]);
  }

  public LinearMap times(double factor) {
    return new LinearMap(
        starts, variables, Vectors.times(factor, values), Vectors.times(factor, constant));
  }

  LinearMap withColumnsScaled(double[] factors) {
    return new LinearMap(
        starts,
        variables,
        Vectors.of(values.length, e -> values[e] * factors[variables[e]]),
        constant);
  }

  public LinearMap plus(LinearMap other) {
    return new FunctionBuilder("a column", size(), 1).add(0, 1, this).add(0, 1, other).entrywise();
  }

  /** This map, applied to the value of another. */
  public LinearMap after(LinearMap inner) {
    FunctionBuilder builder = new FunctionBuilder("a column", size(), 1);
    for (int i = 0; i < size(); i++) {
      builder.add(FunctionBuilder.CONSTANT, i, 0, constant[i]);
      for (int e = starts[i]; e < starts[i + 1]; e++) {
        builder.add(i, values[e], inner.row(variables[e]));
      }
    }
    return builder.entrywise();
  }

  @Override
  public LinearMap homogenized(int variable) {
    FunctionBuilder builder = new FunctionBuilder("a column", size(), 1);
    for (int i = 0; i < size(); i++) {
      builder.add(variable, i, 0, constant[i]);
      for (int e = starts[i]; e < starts[i + 1]; e++) {
        builder.add(variables[e], i, 0, values[e]);
      }
    }
    return builder.entrywise();
  }

  /** The diagonal matrix with this column on its diagonal. */
  public AffineFunction asDiagonal() {
    return placed((builder, variable, i, value) -> builder.addSymmetric(variable, i, i, value));
  }

  /** The matrix [t v'; v t I], which is semidefinite where the column (t, v) has t >= |v|. */
  public AffineFunction asArrow() {
    return placed(
        (builder, variable, i, value) ->
            IntStream.range(0, i == 0 ? size() : 1)
                .forEach(j -> builder.addSymmetric(variable, i + j, j, value)));
  }

  private interface Placement {
    void add(FunctionBuilder builder, int variable, int row, double value);
  }

  private AffineFunction placed(Placement placement) {
    FunctionBuilder builder = new FunctionBuilder("a column", size(), size());
    for (int i = 0; i < size(); i++) {
      placement.add(builder, FunctionBuilder.CONSTANT, i, constant[i]);
      for (int e = starts[i]; e < starts[i + 1]; e++) {
        placement.add(builder, variables[e], i, values[e]);
      }
    }
    return builder.symmetric();
  }

  /** The same map as a function of the step from x. */
  public LinearMap expansion(double[] x) {
    return withConstant(value(x).data());
  }

  public LinearMap withConstant(double[] other) {
    return new LinearMap(starts, variables, values, other);
  }

  /** A' as a dense matrix, one column for each row. */
  public Matrix gradients(int variableCount) {
    Matrix result = new Matrix(variableCount, size());
    for (int i = 0; i < size(); i++) {
      for (int e = starts[i]; e < starts[i + 1]; e++) {
        result.add(variables[e], i, values[e]);
      }
    }
    return result;
  }
}

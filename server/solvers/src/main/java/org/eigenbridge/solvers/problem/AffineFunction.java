package org.eigenbridge.solvers.problem;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eigenbridge.solvers.linalg.Checkpoint;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.linalg.Vectors;

/** The symmetric matrix F(x) = F_0 + sum x_i F_i + sum of product terms. Immutable. */
public final class AffineFunction implements AffineMap, SmoothFunction {
  private final int order;
  private final SymmetricEntries constant;
  private final List<Coefficient> coefficients;
  private final List<ProductTerm> products;
  private volatile int[] variables;
  private final double entryCount;

  /** The matrix that multiplies one entry of x. */
  public record Coefficient(int variable, SymmetricEntries matrix) {}

  /** No two coefficients may have the same variable. */
  public AffineFunction(
      int order,
      SymmetricEntries constant,
      List<Coefficient> coefficients,
      List<ProductTerm> products) {
    this.order = order;
    this.constant = constant;
    this.coefficients = List.copyOf(coefficients);
    this.products = List.copyOf(products);
    entryCount = coefficients.stream().mapToDouble(term -> term.matrix.count()).sum();
  }

  /** matrices[0] + x[0] matrices[1] + x[1] matrices[2] + ..., from their lower triangles. */
  public static AffineFunction of(List<Matrix> matrices) {
    List<Coefficient> coefficients = new ArrayList<>();
    for (int i = 1; i < matrices.size(); i++) {
      coefficients.add(new Coefficient(i - 1, SymmetricEntries.of(matrices.get(i))));
    }
    return new AffineFunction(
        matrices.get(0).rows(), SymmetricEntries.of(matrices.get(0)), coefficients, List.of());
  }

  @Override
  public int size() {
    return order;
  }

  @Override
  public int columns() {
    return order;
  }

  @Override
  public int[] variables() {
    if (variables == null) {
      IntStream inProducts =
          products.stream()
              .map(ProductTerm::variable)
              .distinct()
              .flatMapToInt(matrix -> Arrays.stream(matrix.pattern()))
              .filter(entry -> entry != 0)
              .map(entry -> Math.abs(entry) - 1);
      variables =
          Indices.distinct(
              IntStream.concat(coefficients.stream().mapToInt(Coefficient::variable), inProducts)
                  .toArray());
    }
    return variables;
  }

  /** Whether some diagonal entry has no term at all. */
  public boolean hasZeroOnDiagonal() {
    BitSet reached = new BitSet();
    Stream.concat(Stream.of(constant), coefficients.stream().map(Coefficient::matrix))
        .forEach(
            matrix ->
                IntStream.range(0, matrix.count())
                    .filter(e -> matrix.row(e) == matrix.column(e))
                    .forEach(e -> reached.set(matrix.row(e))));
    for (int i = reached.nextClearBit(0); i < order; i = reached.nextClearBit(i + 1)) {
      int row = i;
      if (products.stream()
          .noneMatch(term -> term.left().reaches(row) && term.right().reaches(row))) {
        return true;
      }
    }
    return false;
  }

  /** Hands over the lower triangles of the coefficient matrices. An entry may come in parts. */
  public void forEachCoefficientEntry(ProductTerm.EntrySink sink) {
    for (Coefficient term : coefficients) {
      for (int e = 0; e < term.matrix.count(); e++) {
        sink.accept(term.variable, term.matrix.row(e), term.matrix.column(e), term.matrix.value(e));
      }
    }
    for (ProductTerm product : products) {
      product.expand(
          (variable, i, j, value) ->
              sink.accept(variable, Math.max(i, j), Math.min(i, j), i == j ? 2 * value : value));
    }
  }

  public SymmetricEntries constantEntries() {
    return constant;
  }

  public List<Coefficient> coefficients() {
    return coefficients;
  }

  public List<ProductTerm> products() {
    return products;
  }

  @Override
  public Matrix constant() {
    return constant.toMatrix(order);
  }

  @Override
  public Matrix linear(double[] x) {
    return evaluate(0, x);
  }

  @Override
  public Matrix value(double[] x) {
    return evaluate(1, x);
  }

  @Override
  public double[] diagonal(double constantWeight, double[] x) {
    Checkpoint.pass(entryCount);
    double[] diagonal = new double[order];
    constant.addDiagonal(constantWeight, diagonal);
    coefficients.forEach(term -> term.matrix.addDiagonal(x[term.variable], diagonal));
    products.forEach(term -> term.addDiagonal(x, diagonal));
    return diagonal;
  }

  private Matrix evaluate(double constantWeight, double[] x) {
    Checkpoint.pass(entryCount);
    Matrix result = new Matrix(order, order);
    if (constantWeight != 0) {
      constant.addToLower(constantWeight, result);
    }
    for (Coefficient coefficient : coefficients) {
      if (x[coefficient.variable] != 0) {
        coefficient.matrix.addToLower(x[coefficient.variable], result);
      }
    }
    for (ProductTerm product : products) {
      product.addTo(result, x);
    }
    return result.mirrorLower();
  }

  /**
   * constantWeight F_0 plus the linear part at x, as a sparse matrix. Product terms are left out.
   */
  public SymmetricEntries entries(double constantWeight, double[] x) {
    EntryList sum = new EntryList();
    constant.addTo(constantWeight, sum);
    coefficients.forEach(coefficient -> coefficient.matrix.addTo(x[coefficient.variable], sum));
    return sum.asSymmetric();
  }

  /** (constantWeight F_0 + the linear part at x) times a vector, with no matrix formed. */
  public double[] times(double constantWeight, double[] x, double[] vector) {
    Checkpoint.pass(entryCount + constant.count());
    double[] result = new double[order];
    constant.addProduct(constantWeight, vector, result);
    for (Coefficient coefficient : coefficients) {
      coefficient.matrix.addProduct(x[coefficient.variable], vector, result);
    }
    for (ProductTerm product : products) {
      product.addProduct(Matrix.vector(result), x, Matrix.vector(vector));
    }
    return result;
  }

  @Override
  public void addAdjoint(double factor, Matrix dual, double[] target) {
    Checkpoint.pass(entryCount);
    for (Coefficient coefficient : coefficients) {
      target[coefficient.variable] += factor * coefficient.matrix.dot(dual);
    }
    for (ProductTerm product : products) {
      product.addAdjoint(factor, dual, target);
    }
  }

  /** {@link #addAdjoint} for the dual V V', which is not formed. */
  public void addFactoredAdjoint(double factor, Matrix vectors, double[] target) {
    for (int j = 0; j < vectors.columns(); j++) {
      double[] vector = vectors.column(j);
      Checkpoint.pass(entryCount);
      for (Coefficient coefficient : coefficients) {
        target[coefficient.variable] += factor * coefficient.matrix.quadraticForm(vector);
      }
    }
    for (ProductTerm product : products) {
      product.addFactoredAdjoint(factor, vectors, target);
    }
  }

  @Override
  public double constantDot(Matrix dual) {
    return constant.dot(dual);
  }

  @Override
  public double[] rowSums(double constantWeight, double[] x, double[] weights) {
    return Vectors.timesEntries(weights, times(constantWeight, x, weights));
  }

  @Override
  public double addColumnSums(double[] weights, double[] target) {
    addFactoredAdjoint(1, Matrix.vector(weights), target);
    return constant.quadraticForm(weights);
  }

  @Override
  public AffineFunction mapMagnitudes(DoubleUnaryOperator function) {
    DoubleUnaryOperator mapped = Magnitudes.of(function);
    return map(
        matrix -> matrix.map(mapped),
        p ->
            new ProductTerm(
                mapped.applyAsDouble(p.scale()),
                p.left().map(mapped),
                p.variable().unsigned(),
                p.right().map(mapped)));
  }

  /** With other entries, and other bands in the factors of its products. */
  AffineFunction mapEntries(EntryChange change, UnaryOperator<Matrix> band) {
    return new AffineFunction(
        order,
        constant.mapEntries(FunctionBuilder.CONSTANT, change),
        coefficients.stream()
            .map(c -> new Coefficient(c.variable, c.matrix.mapEntries(c.variable, change)))
            .toList(),
        products.stream()
            .map(
                p ->
                    new ProductTerm(
                        p.scale(), p.left().mapBand(band), p.variable(), p.right().mapBand(band)))
            .toList());
  }

  AffineFunction withoutProducts() {
    return new AffineFunction(order, constant, coefficients, List.of());
  }

  /** factor * F(x). */
  public AffineFunction times(double factor) {
    return map(
        matrix -> matrix.map(value -> factor * value),
        p -> new ProductTerm(factor * p.scale(), p.left(), p.variable(), p.right()));
  }

  private AffineFunction map(
      UnaryOperator<SymmetricEntries> entries, UnaryOperator<ProductTerm> product) {
    return new AffineFunction(
        order,
        entries.apply(constant),
        coefficients.stream()
            .map(c -> new Coefficient(c.variable, entries.apply(c.matrix)))
            .toList(),
        products.stream().map(product).toList());
  }

  /** x[variable] times a matrix of this order. */
  public static AffineFunction scaledBy(int variable, SymmetricEntries matrix, int order) {
    return new AffineFunction(
        order, SymmetricEntries.identity(0), List.of(new Coefficient(variable, matrix)), List.of());
  }

  public AffineFunction plus(AffineFunction other) {
    Map<Integer, SymmetricEntries> sums = new TreeMap<>();
    Stream.concat(coefficients.stream(), other.coefficients.stream())
        .forEach(c -> sums.merge(c.variable, c.matrix, SymmetricEntries::plus));
    return new AffineFunction(
        order,
        constant.plus(other.constant),
        sums.entrySet().stream().map(sum -> new Coefficient(sum.getKey(), sum.getValue())).toList(),
        ProductTerm.joined(Stream.concat(products.stream(), other.products.stream()).toList()));
  }

  @Override
  public AffineFunction homogenized(int variable) {
    return new AffineFunction(order, SymmetricEntries.identity(0), coefficients, products)
        .plus(scaledBy(variable, constant, order));
  }

  @Override
  public AffineFunction withColumns(Matrix all) {
    int count = all.columns();
    return of(
        IntStream.range(0, count)
            .mapToObj(k -> new Matrix(order, order, all.column((k + count - 1) % count)))
            .toList());
  }

  /** The same function as the leading block of a larger one. */
  public AffineFunction withOrder(int larger) {
    return new AffineFunction(larger, constant, coefficients, products);
  }

  /** A function of order 1 as a row. */
  public LinearMap asRow() {
    FunctionBuilder row =
        new FunctionBuilder("a scalar", 1, 1).add(FunctionBuilder.CONSTANT, 0, 0, constant());
    forEachCoefficientEntry(row::add);
    return row.entrywise();
  }

  public AffineFunction withConstant(Matrix other) {
    return new AffineFunction(order, SymmetricEntries.of(other), coefficients, products);
  }

  @Override
  public AffineFunction expansion(double[] x) {
    return withConstant(value(x));
  }

  @Override
  public Optional<Matrix> curvature(double[] x, Matrix dual) {
    return Optional.of(new Matrix(x.length, x.length));
  }

  /** D F(x) D, for D = Diag(factors). */
  public AffineFunction congruent(double[] factors) {
    return map(
        matrix -> matrix.congruent(factors),
        p ->
            new ProductTerm(
                p.scale(),
                p.left().withRowsScaled(factors),
                p.variable(),
                p.right().withRowsScaled(factors)));
  }

  /** At least as many entries as {@link #expanded} gives, without expanding. */
  public double expandedCount() {
    return constant.count()
        + entryCount
        + products.stream().mapToDouble(ProductTerm::expandedCount).sum();
  }

  /** The same function with its product terms multiplied out. */
  public AffineFunction expanded() {
    if (products.isEmpty()) {
      return this;
    }
    FunctionBuilder builder = new FunctionBuilder("a function", order, order);
    builder.addSymmetric(FunctionBuilder.CONSTANT, constant);
    forEachCoefficientEntry(builder::addSymmetric);
    return builder.symmetric();
  }
}

package org.eigenbridge.solvers.linalg;

import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A matrix whose entries are sums of two or three doubles, with about 32 or 48 digits. {@link
 * #data} holds it rounded to double. Sums and products are as precise as their more precise
 * operand, so code written for {@link Matrix} runs in any precision. A change in place keeps the
 * precision of its target, and an operation that would round throws.
 */
public final class PreciseMatrix extends Matrix {
  final double[] low;

  /** The third word, or null. */
  private final double[] tail;

  /** Zeros in double-double. */
  public PreciseMatrix(int rows, int columns) {
    this(new Matrix(rows, columns), new double[rows * columns], null);
  }

  private PreciseMatrix(Matrix high, double[] low, double[] tail) {
    super(high.rows, high.columns, high.data);
    this.low = low;
    this.tail = tail;
  }

  /**
   * The matrix itself if it is precise, and otherwise one in double-double that shares its entries.
   */
  public static PreciseMatrix of(Matrix matrix) {
    return matrix instanceof PreciseMatrix precise
        ? precise
        : new PreciseMatrix(matrix, new double[matrix.data.length], null);
  }

  /** The same in triple-double. */
  public static PreciseMatrix tripled(Matrix matrix) {
    PreciseMatrix precise = of(matrix);
    return precise.tail != null
        ? precise
        : new PreciseMatrix(precise, precise.low, new double[precise.low.length]);
  }

  @Override
  public PreciseMatrix zeros(int height, int width) {
    return rearranged(word -> new Matrix(height, width));
  }

  @Override
  public double epsilon() {
    return Math.pow(Vectors.EPSILON, tail == null ? 2 : 3);
  }

  @Override
  PreciseMatrix copyOf(Matrix other) {
    return (tail == null ? of(other) : tripled(other)).copy();
  }

  @Override
  public Matrix rounded() {
    return new Matrix(rows, columns, data);
  }

  /** Rearranges all words alike. */
  private PreciseMatrix rearranged(UnaryOperator<Matrix> operation) {
    return new PreciseMatrix(
        operation.apply(rounded()),
        operation.apply(new Matrix(rows, columns, low)).data,
        tail == null ? null : operation.apply(new Matrix(rows, columns, tail)).data);
  }

  @Override
  public PreciseMatrix reshaped(int height, int width) {
    return rearranged(word -> word.reshaped(height, width));
  }

  @Override
  public PreciseMatrix copy() {
    return rearranged(Matrix::copy);
  }

  @Override
  public PreciseMatrix transpose() {
    return rearranged(Matrix::transpose);
  }

  @Override
  public PreciseMatrix block(int row, int column, int height, int width) {
    return rearranged(word -> word.block(row, column, height, width));
  }

  @Override
  public PreciseMatrix columnRange(int from, int to) {
    return rearranged(word -> word.columnRange(from, to));
  }

  @Override
  public Matrix map(DoubleUnaryOperator function) {
    throw new UnsupportedOperationException("a precise matrix must be rounded first");
  }

  @Override
  public Matrix withRowsScaled(double[] factors) {
    return timesEntries(of(rows, columns, (i, j) -> factors[i]));
  }

  @Override
  public Matrix withColumnsScaled(double[] factors) {
    return timesEntries(of(rows, columns, (i, j) -> factors[j]));
  }

  @Override
  public Matrix shift(double amount) {
    return addScaled(amount, identity(rows));
  }

  /** The rounding error of sum = a + b (Knuth). */
  private static double lost(double a, double b, double sum) {
    double part = sum - a;
    return (a - (sum - part)) + (b - part);
  }

  /** Adds the product of a number in three words with an entry of another matrix to one entry. */
  void addProduct(int entry, double high, double middle, double last, PreciseMatrix other, int at) {
    double otherHigh = other.data[at];
    double otherLow = other.low[at];
    double product = high * otherHigh;
    double sum = data[entry] + product;
    double carry = lost(data[entry], product, sum);
    double rest = Math.fma(high, otherHigh, -product);
    if (tail == null) {
      double error =
          carry + (low[entry] + Math.fma(high, otherLow, Math.fma(middle, otherHigh, rest)));
      data[entry] = sum + error;
      low[entry] = error - (data[entry] - sum);
      return;
    }
    double one = high * otherLow;
    double two = middle * otherHigh;
    double third =
        tail[entry]
            + (Math.fma(high, otherLow, -one) + Math.fma(middle, otherHigh, -two))
            + (middle * otherLow
                + last * otherHigh
                + (other.tail == null ? 0 : high * other.tail[at]));
    double own = low[entry] + carry;
    double cross = one + two;
    double added = rest + cross;
    double second = own + added;
    third +=
        lost(low[entry], carry, own)
            + lost(one, two, cross)
            + lost(rest, cross, added)
            + lost(own, added, second);
    // Cancellation can leave any word the largest, so they are sorted out in two sweeps.
    double first = sum + second;
    second = lost(sum, second, first);
    double lower = second + third;
    third = lost(second, third, lower);
    data[entry] = first + lower;
    second = lost(first, lower, data[entry]);
    low[entry] = second + third;
    tail[entry] = lost(second, third, low[entry]);
  }

  /** Adds {@code factor} times an entry of another matrix to one entry. Both count as in data. */
  public void addEntry(int entry, double factor, PreciseMatrix other, int otherEntry) {
    addProduct(entry, factor, 0, 0, other, otherEntry);
  }

  @Override
  public void addProduct(int entry, Matrix a, int inA, Matrix b, int inB) {
    addRun(entry, of(a), inA, of(b), inB, 1);
  }

  /** Adds a's entry {@code aAt} times a run of b's entries to a run of these. */
  private void addRun(int to, PreciseMatrix a, int aAt, PreciseMatrix b, int from, int length) {
    double high = a.data[aAt];
    double middle = a.low[aAt];
    double last = a.tail == null ? 0 : a.tail[aAt];
    for (int i = 0; high != 0 && i < length; i++) {
      addProduct(to + i, high, middle, last, b, from + i);
    }
  }

  @Override
  public Matrix addBlock(int row, int column, double factor, Matrix part) {
    PreciseMatrix source = of(part);
    for (int j = 0; j < part.columns; j++) {
      for (int i = 0; i < part.rows; i++) {
        addEntry(row + i + (column + j) * rows, factor, source, i + j * part.rows);
      }
    }
    return this;
  }

  @Override
  public Matrix addScaled(double factor, Matrix other) {
    return addBlock(0, 0, factor, other);
  }

  @Override
  public Matrix scale(double factor) {
    PreciseMatrix before = copy();
    Stream.of(data, low, tail).filter(Objects::nonNull).forEach(word -> Arrays.fill(word, 0));
    return addScaled(factor, before);
  }

  @Override
  public Matrix symmetrize() {
    return addScaled(1, transpose()).scale(0.5);
  }

  private PreciseMatrix zerosWith(PreciseMatrix other, int height, int width) {
    return (tail == null ? other : this).zeros(height, width);
  }

  @Override
  public Matrix timesEntries(Matrix other) {
    PreciseMatrix factor = of(other);
    PreciseMatrix result = zerosWith(factor, rows, columns);
    for (int e = 0; e < data.length; e++) {
      result.addRun(e, this, e, factor, e, 1);
    }
    return result;
  }

  @Override
  public double dot(Matrix other) {
    PreciseMatrix factor = of(other);
    PreciseMatrix sum = zerosWith(factor, 1, 1);
    for (int e = 0; e < data.length; e++) {
      sum.addRun(0, this, e, factor, e, 1);
    }
    return sum.data[0];
  }

  @Override
  public Matrix gram() {
    return transposeTimes(this);
  }

  /** Skips the zeros of b, and the zero columns of a. */
  static Matrix multiply(PreciseMatrix a, PreciseMatrix b) {
    PreciseMatrix result = a.zerosWith(b, a.rows, b.columns);
    int[] used =
        IntStream.range(0, a.columns).filter(k -> Vectors.maxAbs(a.column(k)) != 0).toArray();
    Parallel.forEach(
        b.columns,
        4.0 * a.rows * used.length * b.columns,
        j -> {
          for (int k : used) {
            result.addRun(j * a.rows, b, k + j * b.rows, a, k * a.rows, a.rows);
          }
        });
    return result;
  }

  /** In double-double, even if the entries have more digits. */
  @Override
  public boolean isDefinite() {
    return cholesky().isPresent();
  }

  /** The factor in double-double, of which only the lower triangle counts. */
  public Optional<Matrix> cholesky() {
    int n = rows;
    PreciseMatrix lower = new PreciseMatrix(n, n);
    lower.addScaled(1, this);
    for (int j = 0; j < n; j++) {
      Checkpoint.pass(4.0 * j * n);
      int pivot = j + j * n;
      for (int k = 0; k < j; k++) {
        for (int i = 0, at = j + k * n; i < n - j; i++) {
          lower.addProduct(pivot + i, -lower.data[at], -lower.low[at], 0, lower, at + i);
        }
      }
      if (!(lower.data[pivot] > 0 && lower.data[pivot] < Double.POSITIVE_INFINITY)) {
        return Optional.empty();
      }
      // One Newton step doubles the digits of the square root, and another those of a quotient.
      double root = Math.sqrt(lower.data[pivot]);
      double rest = (Math.fma(-root, root, lower.data[pivot]) + lower.low[pivot]) / (2 * root);
      PreciseMatrix divisor = new PreciseMatrix(vector(root), new double[] {rest}, null);
      for (int i = pivot; i < (j + 1) * n; i++) {
        double quotient = lower.data[i] / root;
        lower.addEntry(i, -quotient, divisor, 0);
        double correction = lower.data[i] / root;
        lower.data[i] = quotient + correction;
        lower.low[i] = correction - (lower.data[i] - quotient);
      }
    }
    return Optional.of(lower);
  }
}

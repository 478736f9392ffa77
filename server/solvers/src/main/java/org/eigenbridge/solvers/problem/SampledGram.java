package org.eigenbridge.solvers.problem;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.eigenbridge.solvers.linalg.Checkpoint;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.linalg.Vectors;

/**
 * The entries of V V' that a sparse LMI reads, as one column. A proof needs no others, so it can be
 * refined with no dense matrix of the LMI's order. Arguments must be equally precise.
 */
public final class SampledGram implements GramReading {
  /** An LMI's data must be smaller than a dense matrix by this factor. */
  private static final double LEAST_SAVING = 8;

  private final AffineFunction function;

  /** The diagonal and the data's positions, ascending, each as column * order + row. */
  private final long[] positions;

  private final int[] rows;
  private final int[] columns;

  /** For a function without product terms. */
  public SampledGram(AffineFunction function) {
    this.function = function;
    LongStream.Builder all = LongStream.builder();
    IntStream.range(0, function.size()).forEach(i -> all.add(position(i, i)));
    forEachEntry((variable, row, column, value) -> all.add(position(row, column)));
    positions = all.build().sorted().distinct().toArray();
    rows = LongStream.of(positions).mapToInt(at -> (int) (at % function.size())).toArray();
    columns = LongStream.of(positions).mapToInt(at -> (int) (at / function.size())).toArray();
  }

  /** True for a narrow factor on a sparse LMI. Expanding product terms would round the data. */
  public static boolean suits(AffineMap map, Dual dual) {
    return dual.form() == Dual.Form.FACTOR
        && 2 * dual.matrix().columns() < map.size()
        && map instanceof AffineFunction function
        && function.products().isEmpty()
        && LEAST_SAVING * function.expandedCount() < Math.pow(map.size(), 2);
  }

  public static Optional<SampledGram> of(AffineMap map, Dual dual) {
    return suits(map, dual) ? Optional.of(new SampledGram((AffineFunction) map)) : Optional.empty();
  }

  private long position(int row, int column) {
    return (long) column * function.size() + row;
  }

  private void forEachEntry(ProductTerm.EntrySink sink) {
    SymmetricEntries constant = function.constantEntries();
    for (int e = 0; e < constant.count(); e++) {
      sink.accept(FunctionBuilder.CONSTANT, constant.row(e), constant.column(e), constant.value(e));
    }
    function.forEachCoefficientEntry(sink);
  }

  /** The column whose inner product with the samples is that of F(x) with V V'. It is exact. */
  public LinearMap map() {
    FunctionBuilder builder = new FunctionBuilder("an LMI", positions.length, 1);
    forEachEntry(
        (variable, row, column, value) ->
            builder.add(
                variable,
                Arrays.binarySearch(positions, position(row, column)),
                0,
                row == column ? value : 2 * value));
    return builder.entrywise();
  }

  /** The samples of a diagonal matrix. */
  public Matrix diagonal(double[] entries) {
    return Matrix.vector(
        Vectors.of(rows.length, e -> rows[e] == columns[e] ? entries[rows[e]] : 0));
  }

  @Override
  public Matrix product(Matrix a, Matrix b) {
    Checkpoint.pass(2.0 * rows.length * a.columns());
    Matrix result = a.zeros(rows.length, 1);
    for (int k = 0, first = 0; k < a.columns(); k++, first += a.rows()) {
      for (int e = 0; e < rows.length; e++) {
        result.addProduct(e, a, first + rows[e], b, first + columns[e]);
        result.addProduct(e, a, first + columns[e], b, first + rows[e]);
      }
    }
    return result;
  }

  @Override
  public Matrix pullback(Matrix a, Matrix gradient) {
    Checkpoint.pass(2.0 * rows.length * a.columns());
    Matrix result = a.zeros(a.rows(), a.columns());
    for (int k = 0, first = 0; k < a.columns(); k++, first += a.rows()) {
      for (int e = 0; e < rows.length; e++) {
        result.addProduct(first + rows[e], a, first + columns[e], gradient, e);
        result.addProduct(first + columns[e], a, first + rows[e], gradient, e);
      }
    }
    return result;
  }

  @Override
  public Matrix envelope(Matrix sizes) {
    return product(sizes, sizes).scale(0.5);
  }
}

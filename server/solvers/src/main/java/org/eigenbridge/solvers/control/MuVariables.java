package org.eigenbridge.solvers.control;

import java.util.Arrays;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.linalg.Vectors;
import org.eigenbridge.solvers.problem.AffineFunction;
import org.eigenbridge.solvers.problem.FunctionBuilder;
import org.eigenbridge.solvers.problem.MatrixVariable;
import org.eigenbridge.solvers.problem.Objective;
import org.eigenbridge.solvers.problem.SymmetricEntries;
import org.eigenbridge.solvers.verify.systems.ComplexMatrix;
import org.eigenbridge.solvers.verify.systems.Uncertainty;
import org.eigenbridge.solvers.verify.systems.Uncertainty.Block;
import org.eigenbridge.solvers.verify.systems.Uncertainty.Kind;

/**
 * The scalings D, D_out and H = jG as {@linkplain ComplexMatrix#embedded embedded} matrix
 * variables. A real M needs only their real parts, since the mean of any scalings and their
 * conjugates is as good.
 */
final class MuVariables {
  /** Products cost as if D were full, so up to so many unknowns a row are better multiplied out. */
  static final int EXPANDED_PER_ROW = 6;

  final int width;
  final MatrixVariable in;
  final MatrixVariable out;
  final MatrixVariable skew;
  private int count;

  MuVariables(Uncertainty structure, boolean real) {
    width = real ? 1 : 2;
    ComplexMatrix inputs = zeros(structure.inputs(), structure.inputs());
    ComplexMatrix outputs = zeros(structure.outputs(), structure.outputs());
    ComplexMatrix mixed = zeros(structure.inputs(), structure.outputs());
    for (Block block : structure.blocks()) {
      int input = block.firstInput();
      int output = block.firstOutput();
      int order = block.inputs();
      if (block.kind() == Kind.FULL) {
        inputs.real().addBlock(input, input, ++count, Matrix.identity(order));
        outputs.real().addBlock(output, output, count, Matrix.identity(block.outputs()));
        continue;
      }
      ComplexMatrix d = numbered(order, 1);
      place(inputs, input, input, d);
      place(outputs, output, output, d);
      if (block.kind() == Kind.REAL_SCALAR) {
        place(mixed, input, output, numbered(order, -1));
      }
    }
    in = variable(inputs);
    out = variable(outputs);
    skew = variable(mixed);
  }

  int count() {
    return count;
  }

  /** The least level with M' D_out M + H M + M' H' <= level D, for an embedded M. */
  Objective.GeneralizedEigenvalue pair(Matrix m) {
    int order = m.columns();
    FunctionBuilder gain =
        new FunctionBuilder("the scaled gain", order, order)
            .addProduct(0, 0, 1, m.transpose(), out, false, m);
    if (Arrays.stream(skew.pattern()).anyMatch(entry -> entry != 0)) {
      gain.addProduct(0, 0, 1, null, skew, false, m)
          .addProduct(0, 0, 1, m.transpose(), skew, true, null);
    }
    return new Objective.GeneralizedEigenvalue(
        gain.symmetric(),
        new FunctionBuilder("D", order, order)
            .addProduct(0, 0, 1, null, in, false, null)
            .symmetric());
  }

  /** The same in the form that is solved soonest, which may round the products of M's entries. */
  Objective.GeneralizedEigenvalue quickPair(Matrix m) {
    Objective.GeneralizedEigenvalue pair = pair(m);
    return count > EXPANDED_PER_ROW * m.columns()
        ? pair
        : new Objective.GeneralizedEigenvalue(expanded(pair.function()), expanded(pair.weight()));
  }

  private AffineFunction expanded(AffineFunction function) {
    FunctionBuilder sum = new FunctionBuilder("a scaled matrix", function.size(), function.size());
    for (int k = 0; k < count; k++) {
      double[] x = new double[count];
      x[k] = 1;
      sum.addSymmetric(k, SymmetricEntries.of(function.value(x)));
    }
    return sum.symmetric();
  }

  /** The x that comes nearest to this D and H. */
  double[] nearest(Matrix d, Matrix h) {
    double[] sums = new double[count];
    in.addAdjoint(1, d, sums);
    skew.addAdjoint(1, h, sums);
    double[] ones = Vectors.filled(count, 1);
    double[] uses = new double[count];
    in.addAdjoint(1, in.value(ones), uses);
    skew.addAdjoint(1, skew.value(ones), uses);
    return Vectors.of(count, k -> sums[k] / uses[k]);
  }

  /** The numbers of new variables in a Hermitian matrix, or with sign -1 a skew-Hermitian one. */
  private ComplexMatrix numbered(int order, int sign) {
    return new ComplexMatrix(
        numberedPart(order, sign),
        width == 1 ? new Matrix(order, order) : numberedPart(order, -sign));
  }

  private Matrix numberedPart(int order, int sign) {
    Matrix numbers = new Matrix(order, order);
    for (int j = 0; j < order; j++) {
      for (int i = sign > 0 ? j : j + 1; i < order; i++) {
        numbers.set(i, j, ++count);
        numbers.set(j, i, sign * count);
      }
    }
    return numbers;
  }

  private MatrixVariable variable(ComplexMatrix numbers) {
    Matrix pattern = numbers.embedded(width);
    return MatrixVariable.ofPattern(
        pattern.rows(),
        pattern.columns(),
        Arrays.stream(pattern.data()).mapToInt(number -> (int) number).toArray());
  }

  private static ComplexMatrix zeros(int rows, int columns) {
    return new ComplexMatrix(new Matrix(rows, columns), new Matrix(rows, columns));
  }

  private static void place(ComplexMatrix whole, int row, int column, ComplexMatrix part) {
    whole.real().addBlock(row, column, 1, part.real());
    whole.imaginary().addBlock(row, column, 1, part.imaginary());
  }
}

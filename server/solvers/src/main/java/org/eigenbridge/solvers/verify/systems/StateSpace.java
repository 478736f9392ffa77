package org.eigenbridge.solvers.verify.systems;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.linalg.Unsymmetric;
import org.eigenbridge.solvers.linalg.Unsymmetric.Root;
import org.eigenbridge.solvers.linalg.Vectors;
import org.eigenbridge.solvers.problem.InvalidProblemException;

/**
 * The system dx/dt = A x + B u, y = C x + D u, or its counterpart in discrete time. Its matrices
 * are shared and never changed.
 */
public record StateSpace(Matrix a, Matrix b, Matrix c, Matrix d) {
  /** Poles nearer to the stability boundary than this share of A's size may be on either side. */
  private static final double MARGIN = 1e-12;

  /** Throws {@link InvalidProblemException} if the sizes disagree. Without states, D sets them. */
  public StateSpace {
    if (a.data().length + b.data().length + c.data().length == 0) {
      a = new Matrix(0, 0);
      b = new Matrix(0, d.columns());
      c = new Matrix(d.rows(), 0);
    }
    requireSize("A", a, a.rows(), a.rows());
    requireSize("B", b, a.rows(), b.columns());
    requireSize("C", c, c.rows(), a.rows());
    requireSize("D", d, c.rows(), b.columns());
  }

  /** The system whose {@link #packed} form this is. */
  public static StateSpace unpacked(Matrix packed, int states) {
    int outputs = packed.rows() - states;
    int inputs = packed.columns() - states;
    return new StateSpace(
        packed.block(0, 0, states, states),
        packed.block(0, states, states, inputs),
        packed.block(states, 0, outputs, states),
        packed.block(states, states, outputs, inputs));
  }

  public static void requireSize(String name, Matrix matrix, int rows, int columns) {
    if (matrix.rows() != rows || matrix.columns() != columns) {
      throw new InvalidProblemException(
          name
              + " must be "
              + rows
              + " x "
              + columns
              + ", but is "
              + matrix.rows()
              + " x "
              + matrix.columns());
    }
  }

  public static void requireFinite(String name, Matrix matrix) {
    for (int k = 0; k < matrix.data().length; k++) {
      if (!Double.isFinite(matrix.data()[k])) {
        throw new InvalidProblemException(
            "entry ("
                + (k % matrix.rows() + 1)
                + ", "
                + (k / matrix.rows() + 1)
                + ") of "
                + name
                + " is "
                + matrix.data()[k]);
      }
    }
  }

  public int states() {
    return a.rows();
  }

  public int inputs() {
    return d.columns();
  }

  public int outputs() {
    return d.rows();
  }

  /** [A B; C D]. */
  public Matrix packed() {
    return Matrix.stacked(
        List.of(Matrix.sideBySide(List.of(a, b)), Matrix.sideBySide(List.of(c, d))));
  }

  /** The system between the first inputs and outputs. */
  public StateSpace leading(int outputs, int inputs) {
    return new StateSpace(
        a,
        b.columnRange(0, inputs),
        c.block(0, 0, outputs, states()),
        d.block(0, 0, outputs, inputs));
  }

  List<Root> poles() {
    return Unsymmetric.eigenvalues(balanced().a);
  }

  /** The largest real part of a pole, or in discrete time the largest modulus less 1. */
  public double growth(boolean discrete) {
    return growth(poles(), discrete);
  }

  private static double growth(List<Root> poles, boolean discrete) {
    return poles.stream()
        .mapToDouble(pole -> discrete ? pole.modulus() - 1 : pole.real())
        .max()
        .orElse(Double.NEGATIVE_INFINITY);
  }

  /** Whether all poles are stable by more than round-off. */
  public boolean isStable(boolean discrete) {
    return stablePoles(discrete).isPresent();
  }

  /** The poles, if it is stable. */
  public Optional<List<Root>> stablePoles(boolean discrete) {
    return Double.isFinite(a.maxAbs())
        ? Optional.of(poles()).filter(poles -> growth(poles, discrete) < -MARGIN * dynamicsSize())
        : Optional.empty();
  }

  /** The same system in orthogonal states that make A upper Hessenberg. */
  public StateSpace hessenberg() {
    Matrix q = Unsymmetric.hessenbergBasis(a);
    Matrix h = q.transposeTimes(a.times(q));
    for (int j = 0; j + 2 < states(); j++) {
      Arrays.fill(h.data(), j * states() + j + 2, (j + 1) * states(), 0);
    }
    return new StateSpace(h, q.transposeTimes(b), c.times(q), d);
  }

  /** The size of A, whatever the units of the states. */
  public double dynamicsSize() {
    return leading(0, 0).balanced().a.maxAbs();
  }

  /** The same system, its states scaled by powers of 2 to even out rows and columns (Osborne). */
  public StateSpace balanced() {
    Matrix all = packed();
    balance(all, states());
    return unpacked(all, states());
  }

  /** The powers of 2 by which {@link #balanced} divides the states. */
  public double[] stateSizes() {
    return Arrays.stream(balance(packed(), states()))
        .mapToDouble(exponent -> Math.scalb(1.0, exponent))
        .toArray();
  }

  /** The same system with its states divided by these powers of 2, in its own precision. */
  public StateSpace inUnits(double[] sizes) {
    double[] inverses = Vectors.map(sizes, size -> 1 / size);
    return new StateSpace(
        a.withColumnsScaled(sizes).withRowsScaled(inverses),
        b.withRowsScaled(inverses),
        c.withColumnsScaled(sizes),
        d);
  }

  /** Each matrix changed alike, as to another precision. */
  public StateSpace mapped(UnaryOperator<Matrix> change) {
    return new StateSpace(change.apply(a), change.apply(b), change.apply(c), change.apply(d));
  }

  /** Balances the first so many rows and columns in place, and returns each column's exponent. */
  public static int[] balance(Matrix all, int states) {
    int[] exponents = new int[states];
    boolean changed = true;
    for (int sweep = 0; changed && sweep < 30; sweep++) {
      changed = false;
      for (int i = 0; i < states; i++) {
        int exponent = balanceState(all, i);
        exponents[i] += exponent;
        changed |= exponent != 0;
      }
    }
    return exponents;
  }

  private static int balanceState(Matrix all, int state) {
    double diagonal = all.get(state, state);
    double column = 0;
    double row = 0;
    for (int k = 0; k < all.rows(); k++) {
      column += k == state ? 0 : Math.abs(all.get(k, state));
    }
    for (int k = 0; k < all.columns(); k++) {
      row += k == state ? 0 : Math.abs(all.get(state, k));
    }
    // A state that is coupled one way only has that coupling brought down to its own pole.
    row = row > 0 ? row : Math.min(column, Math.abs(diagonal));
    column = column > 0 ? column : Math.min(row, Math.abs(diagonal));
    int exponent = (Math.getExponent(row) - Math.getExponent(column)) / 2;
    if (row == 0 || column == 0 || exponent == 0) {
      return 0;
    }
    for (int k = 0; k < all.rows(); k++) {
      all.set(k, state, Math.scalb(all.get(k, state), exponent));
    }
    for (int k = 0; k < all.columns(); k++) {
      all.set(state, k, Math.scalb(all.get(state, k), -exponent));
    }
    all.set(state, state, diagonal);
    return exponent;
  }

  /** G(-z), which has the same norm and stability in discrete time: it moves a pole off -1. */
  public StateSpace reflected() {
    return new StateSpace(a.times(-1), b, c.times(-1), d);
  }

  /**
   * The image under z = (1 + s) / (1 - s), which keeps the norm and stability.
   *
   * @throws ArithmeticException if there is a pole at -1
   */
  public StateSpace toContinuous() {
    return bilinear(1);
  }

  /**
   * The way back from {@link #toContinuous}.
   *
   * @throws ArithmeticException if there is a pole at 1
   */
  public StateSpace toDiscrete() {
    return bilinear(-1);
  }

  private StateSpace bilinear(int sign) {
    Matrix inverse =
        Precise.solve(a.times(sign).shift(1), Matrix.identity(states()))
            .orElseThrow(() -> new ArithmeticException("the bilinear map met a pole at " + -sign));
    Matrix input = inverse.times(b);
    return new StateSpace(
        inverse.times(a.copy().shift(-sign)),
        timesRootOfTwo(input),
        timesRootOfTwo(c.times(inverse)),
        d.plus(-sign, c.times(input)));
  }

  /** In the matrix's own precision. */
  private static Matrix timesRootOfTwo(Matrix matrix) {
    double root = Math.sqrt(2);
    return matrix.times(root).addScaled(Math.fma(-root, root, 2) / (2 * root), matrix);
  }
}

package org.eigenbridge.solvers.problem;

import java.util.function.DoubleUnaryOperator;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.linalg.Vectors;

/** A map from x to a constant plus a linear part. Its values are symmetric matrices or columns. */
public interface AffineMap {
  /** The order of a symmetric value, or the length of a column. */
  int size();

  /** The order of a symmetric value, or 1 for a column. */
  int columns();

  /** The entries of x that it has a term in, rising. The array is shared. */
  int[] variables();

  /** The constant. */
  Matrix constant();

  /** The linear part at x. */
  Matrix linear(double[] x);

  /** The constant plus the linear part. */
  Matrix value(double[] x);

  /** The diagonal of the linear part at x plus a multiple of the constant; a column as it is. */
  double[] diagonal(double constantWeight, double[] x);

  /** Adds {@code factor} times the gradient of the inner product of dual and value to target. */
  void addAdjoint(double factor, Matrix dual, double[] target);

  /** The inner product of the constant with a dual. */
  double constantDot(Matrix dual);

  /**
   * The row sums of {@code constantWeight} times the constant plus the linear part at x, with entry
   * (i, j) of a matrix weighted by w_i w_j and entry i of a column by w_i.
   */
  double[] rowSums(double constantWeight, double[] x, double[] weights);

  /** Adds each variable's sum of weighted entries to target, and returns the constant's. */
  double addColumnSums(double[] weights, double[] target);

  /** For each variable, how many entries it has a part in. */
  default double[] occurrences(int variableCount) {
    double[] counts = new double[variableCount];
    mapMagnitudes(datum -> 1).addColumnSums(Vectors.filled(size(), 1), counts);
    return counts;
  }

  /** A map of this kind and size, whose coefficients and then constant are these columns. */
  AffineMap withColumns(Matrix all);

  /** The same map with its constant multiplied by a variable that comes after all of its own. */
  AffineMap homogenized(int variable);

  /** Gives a datum a new value. The variable of a constant is negative. */
  interface EntryChange {
    double apply(int variable, int row, int column, double value);
  }

  /** The same map with a function applied to each datum that is not zero, signs dropped. */
  AffineMap mapMagnitudes(DoubleUnaryOperator function);
}

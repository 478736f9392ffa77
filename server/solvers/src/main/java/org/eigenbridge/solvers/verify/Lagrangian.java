package org.eigenbridge.solvers.verify;

import java.util.Optional;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.linalg.PreciseMatrix;
import org.eigenbridge.solvers.linalg.Vectors;
import org.eigenbridge.solvers.problem.AffineMap;
import org.eigenbridge.solvers.problem.Dual;
import org.eigenbridge.solvers.problem.Operator;
import org.eigenbridge.solvers.problem.SampledGram;

/** The affine function of x that duals make of a problem, and the terms that it is the sum of. */
final class Lagrangian {
  private final boolean precise;
  private final Matrix gradient;
  private final Matrix constant;

  /** For each entry of the gradient. */
  final double[] terms;

  double constantTerms;

  /** It sums in the precision of the given matrix. */
  Lagrangian(Matrix like, double[] cost, double offset) {
    precise = like instanceof PreciseMatrix;
    gradient = like.zeros(cost.length, 1).addScaled(1, Matrix.vector(cost));
    constant = like.zeros(1, 1).addScaled(1, Matrix.vector(offset));
    terms = Vectors.map(cost, Math::abs);
    constantTerms = Math.abs(offset);
  }

  Lagrangian(Precision precision, double[] cost, double offset) {
    this(precision != Precision.DOUBLE ? new PreciseMatrix(0, 0) : new Matrix(0, 0), cost, offset);
  }

  double[] gradient() {
    return gradient.data();
  }

  double constant() {
    return constant.get(0, 0);
  }

  void addConstant(double amount) {
    constant.addScaled(1, Matrix.vector(amount));
    constantTerms += Math.abs(amount);
  }

  /** Counts the terms of a dual with this envelope. */
  void addTerms(AffineMap magnitudes, double[] envelope) {
    constantTerms += magnitudes.addColumnSums(envelope, terms);
  }

  /** Adds a multiple of the inner product of a dual with a function. */
  void add(double factor, AffineMap function, Dual dual) {
    if (!precise) {
      Dual rounded = dual.rounded();
      rounded.addAdjoint(factor, function, gradient.data());
      constant.add(0, 0, factor * rounded.constantDot(function));
      return;
    }
    Optional<SampledGram> samples = SampledGram.of(function, dual);
    AffineMap map = samples.isPresent() ? samples.get().map() : function;
    Matrix root = PreciseMatrix.of(dual.matrix());
    Matrix element =
        samples.isPresent()
            ? samples.get().product(root, root).scale(0.5)
            : dual.form() == Dual.Form.FACTOR ? root.timesTranspose(root) : root;
    Operator.of(map, /* precise= */ true).addAdjoint(factor, element, gradient);
    int length = element.data().length;
    constant.addScaled(
        factor, map.constant().reshaped(1, length).times(element.reshaped(length, 1)));
  }

  /** The worst entry of the gradient, against its own terms. */
  double residual() {
    return Vectors.maxAbs(
        Vectors.of(terms.length, j -> terms[j] > 0 ? gradient()[j] / terms[j] : gradient()[j]));
  }
}

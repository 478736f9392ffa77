package org.eigenbridge.solvers.problem;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.linalg.PreciseMatrix;
import org.eigenbridge.solvers.linalg.Vectors;

/** What a problem minimises. */
public sealed interface Objective {
  /** Any feasible point will do. */
  record Feasibility() implements Objective {}

  /**
   * Minimises cost'x + constant. If {@code negated}, the user asked to maximise its negative, and
   * sees values with that sign.
   */
  @SuppressWarnings("ArrayRecordComponent") // Shared and never changed; equality is not used.
  record Linear(double[] cost, double constant, boolean negated) implements Objective {
    public Linear(double[] cost) {
      this(cost, 0, false);
    }

    /** Summed in double-double, since the constant may cancel the rest. */
    public double value(double[] x) {
      double sum =
          PreciseMatrix.of(Matrix.vector(Vectors.concatenate(cost, constant)))
              .dot(Matrix.vector(Vectors.concatenate(x, 1)));
      return Double.isNaN(sum) ? constant + Vectors.dot(cost, x) : sum;
    }

    /** Minimises or maximises a function with one entry. */
    public static Linear of(LinearMap scalar, int variableCount, boolean maximize) {
      double sign = maximize ? -1 : 1;
      return new Linear(
          scalar.gradients(variableCount).scale(sign).data(),
          sign * scalar.constant().get(0, 0),
          maximize);
    }
  }

  /** Minimises the largest eigenvalue of F(x). */
  record MaxEigenvalue(AffineFunction function) implements Spectral {}

  /** Minimises the largest magnitude of an eigenvalue of F(x). */
  record SpectralRadius(AffineFunction function) implements Spectral {
    @Override
    public double valueOf(double[] eigenvalues) {
      return Vectors.maxAbs(eigenvalues);
    }
  }

  /** Minimises the sum of the {@code count} largest eigenvalues of F(x). */
  record EigenvalueSum(AffineFunction function, int count) implements Spectral {
    public EigenvalueSum {
      if (count < 1 || count > function.size()) {
        throw new InvalidProblemException(
            "the objective sums "
                + count
                + " eigenvalues, but the count must lie between 1 and the order, "
                + function.size());
      }
    }

    @Override
    public double valueOf(double[] eigenvalues) {
      return Vectors.sum(Arrays.copyOf(eigenvalues, count));
    }
  }

  /** Minimises the least lambda with F(x) <= lambda G(x), over the x with G(x) definite. */
  record GeneralizedEigenvalue(AffineFunction function, AffineFunction weight)
      implements Objective {
    /** Values below this share of the natural size are found to an absolute accuracy. */
    public static final double SMALL = 1e-3;

    /** level G(x) - F(x). */
    public AffineFunction slackAt(double level) {
      return weight.times(level).plus(function.times(-1));
    }

    /** The size of the terms of F(x) over that of G(x), with their rows scaled by the factors. */
    public double naturalSize(double[] factors, double[] x) {
      double[] sizes = Vectors.map(x, Math::abs);
      double above = Vectors.sum(function.mapMagnitudes(datum -> datum).rowSums(1, sizes, factors));
      return above > 0
          ? above / Vectors.sum(weight.mapMagnitudes(datum -> datum).rowSums(1, sizes, factors))
          : 1;
    }

    public GeneralizedEigenvalue {
      if (function.size() != weight.size() || function.size() == 0) {
        throw new InvalidProblemException(
            "the objective's two matrices must have one order, 1 or more, but have "
                + function.size()
                + " and "
                + weight.size());
      }
    }
  }

  /** A convex function of the eigenvalues of one matrix. */
  sealed interface Spectral extends Objective {
    AffineFunction function();

    /** The objective, given the eigenvalues with the largest first. */
    default double valueOf(double[] eigenvalues) {
      return eigenvalues[0];
    }
  }

  /**
   * Matrices whose largest eigenvalue, over all of them, is this objective; none if it is not one.
   */
  default List<AffineFunction> eigenvalueBlocks() {
    if (this instanceof SpectralRadius radius) {
      return List.of(radius.function, radius.function.times(-1));
    }
    return this instanceof MaxEigenvalue largest ? List.of(largest.function) : List.of();
  }

  /** The matrix whose eigenvalues it is about, if there is one. */
  default Optional<AffineFunction> matrix() {
    if (this instanceof GeneralizedEigenvalue pair) {
      return Optional.of(pair.function);
    }
    return this instanceof Spectral spectral ? Optional.of(spectral.function()) : Optional.empty();
  }

  /** A value of the minimised function, with the sign that the user expects. */
  default double forUser(double value) {
    return this instanceof Linear linear && linear.negated ? 0 - value : value;
  }
}

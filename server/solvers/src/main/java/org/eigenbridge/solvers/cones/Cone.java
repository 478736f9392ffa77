package org.eigenbridge.solvers.cones;

import java.util.List;
import org.eigenbridge.solvers.kkt.Couplings;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.problem.AffineMap;
import org.eigenbridge.solvers.problem.Constraint;
import org.eigenbridge.solvers.problem.Operator;
import org.eigenbridge.solvers.problem.Scaling;

/**
 * All that the methods and the verifier know of one kind of cone. The {@code factors} of a
 * constraint take it to natural units, as {@link Scaling#rows} describes.
 */
public interface Cone {
  static Cone of(Constraint constraint) {
    if (constraint instanceof Constraint.Entrywise) {
      return constraint.isEquality() ? ZeroCone.INSTANCE : NonnegativeCone.INSTANCE;
    } else if (constraint instanceof Constraint.LogDet term) {
      return new LogDetPenalty(term.weight());
    } else if (constraint instanceof Constraint.Squares) {
      return SquaresPenalty.INSTANCE;
    } else if (constraint instanceof Constraint.Exponential) {
      return ExponentialCone.INSTANCE;
    } else if (constraint instanceof Constraint.Power power) {
      return new PowerCone(power.exponent());
    }
    return constraint instanceof Constraint.SecondOrder
        ? SecondOrderCone.INSTANCE
        : SemidefiniteCone.INSTANCE;
  }

  /** A constraint, with its place in the problem and its factors. */
  @SuppressWarnings("ArrayRecordComponent") // Never changed; equality is not used.
  record Member(int index, AffineMap function, double[] factors) {}

  /**
   * How far outside the cone a value may lie, as its own precision tells.
   *
   * @param errors by how much each row may be off; for a matrix, a diagonal that dominates its
   *     error
   * @param units a positive size for each row
   */
  Shortfall shortfall(Matrix value, double[] errors, double[] units);

  /** The same for the dual cone. */
  default Shortfall dualShortfall(Matrix dual, double[] errors, double[] units) {
    return shortfall(dual, errors, units);
  }

  /** What a value adds to the objective: 0 for a cone, and infinity outside a penalty's domain. */
  default double penalty(Matrix value) {
    return 0;
  }

  /** What a dual takes from the bound: the least c with penalty(S) >= -<Z, S> - c for every S. */
  default double conjugate(Matrix dual) {
    return 0;
  }

  /** The projection on the dual cone. Only equalities and symmetric cones have it. */
  default Nearest nearestDual(Matrix point) {
    throw new UnsupportedOperationException("this cone has no projection");
  }

  /** The central element in natural units, as a dual. With the factors' inverses, as a slack. */
  Matrix unit(double[] factors);

  /** How its elements are made from roots. */
  Squaring squaring();

  default Squaring dualSquaring() {
    return squaring();
  }

  /** The map that takes an interior slack and the dual over {@code mean} to the same element. */
  Automorphism centring(Matrix slack, Matrix dual, double mean);

  /** The barrier's parameter, which is the cone's share in the sum of S Z at a target of 1. */
  int degree(int size);

  /** The interior-point method's state for these constraints. Like ones may share one. */
  List<ConeIterate> iterates(List<Member> members);

  /** Tells which variables a constraint couples in the Newton matrix. */
  void addCouplings(AffineMap function, Couplings couplings);

  /** The time of one interior-point step, as operations of a large matrix product. */
  default double stepWork(AffineMap function) {
    return stepWork(function.size(), 0)
        + Couplings.SCALAR_PENALTY * 20 * Operator.preciseWork(function);
  }

  /** The same from sizes alone, if each of so many variables has a few entries in it. */
  default double stepWork(int size, double variables) {
    return Couplings.SCALAR_PENALTY * (100.0 * size + Math.min(size, variables) * variables);
  }
}

package org.eigenbridge.solvers.problem;

import java.util.Arrays;
import java.util.Optional;
import org.eigenbridge.solvers.linalg.Vectors;

/** A condition on x. Its label names it in messages: "constraint 2", "block 3". */
public sealed interface Constraint {
  String label();

  AffineMap function();

  /** F(x) is positive semidefinite, or positive definite if strict. */
  record MatrixInequality(String label, AffineFunction function, boolean strict)
      implements Constraint {}

  /** A condition on each entry of a rows x columns matrix, which the map lists column by column. */
  record Entrywise(String label, LinearMap function, int rows, int columns, Kind kind)
      implements Constraint {
    /** What each entry must be. */
    public enum Kind {
      ZERO,
      NONNEGATIVE,
      /** Nonnegative, and reported as a matrix inequality: a file's diagonal block. */
      DIAGONAL_BLOCK
    }

    /** A condition on one column. */
    public Entrywise(String label, LinearMap function, Kind kind) {
      this(label, function, function.size(), 1, kind);
    }
  }

  /**
   * The first entry of a column is at least the Euclidean norm of the rest. A ball is one.
   *
   * @param stated what the squares from the third entry on stand for, if those entries are a
   *     rounded root. The first two then differ by a constant.
   */
  record SecondOrder(String label, LinearMap function, Optional<Quadratic> stated)
      implements Constraint {
    public SecondOrder(String label, LinearMap function) {
      this(label, function, Optional.empty());
    }

    /** The norm of all entries but the first. */
    public static double tailNorm(double[] column) {
      return Vectors.norm(Arrays.copyOfRange(column, 1, column.length));
    }
  }

  /** A column (x, y, z) with y exp(x / y) <= z and y > 0, or a limit of such columns. */
  record Exponential(String label, LinearMap function) implements Constraint {}

  /** A column (x, y, z) with x^exponent y^(1 - exponent) >= |z| and x, y >= 0. */
  record Power(String label, LinearMap function, double exponent) implements Constraint {
    public Power {
      if (!(exponent > 0 && exponent < 1)) {
        throw new InvalidProblemException(
            label + " has the exponent " + exponent + ", which must lie strictly between 0 and 1");
      }
    }
  }

  /**
   * A convex function of F(x) that is added to a linear objective. Like a constraint it has a dual,
   * which is its negative gradient at an optimum.
   */
  sealed interface Penalty extends Constraint {}

  /**
   * Adds half the sum of the squares of a column.
   *
   * @param stated what that sum stands for, if the column is a rounded root
   */
  record Squares(String label, LinearMap function, Optional<Quadratic> stated) implements Penalty {
    public Squares(String label, LinearMap function) {
      this(label, function, Optional.empty());
    }
  }

  /** Adds -weight log det F(x), for a positive weight. F(x) must be positive definite. */
  record LogDet(String label, AffineFunction function, double weight) implements Penalty {}

  /** The user's quadratic, where the function holds only a rounded root of it. */
  default Optional<Quadratic> stated() {
    return Optional.empty();
  }

  /** The same condition on another function of the same kind and size. */
  default Constraint withFunction(AffineMap other) {
    if (other instanceof AffineFunction symmetric) {
      return this instanceof LogDet term
          ? new LogDet(label(), symmetric, term.weight)
          : new MatrixInequality(label(), symmetric, isStrict());
    }
    LinearMap column = (LinearMap) other;
    if (this instanceof Entrywise entrywise) {
      return new Entrywise(label(), column, entrywise.rows, entrywise.columns, entrywise.kind);
    } else if (this instanceof Power power) {
      return new Power(label(), column, power.exponent);
    } else if (this instanceof Exponential) {
      return new Exponential(label(), column);
    }
    return this instanceof Squares
        ? new Squares(label(), column)
        : new SecondOrder(label(), column);
  }

  /**
   * As {@link Dual#envelope}; for a column, a size for each entry, which is one for a whole cone.
   */
  default double[] envelope(Dual dual) {
    if (function() instanceof AffineFunction) {
      return dual.envelope();
    }
    double[] entries = dual.matrix().data();
    return this instanceof Entrywise || this instanceof Squares
        ? Vectors.map(entries, Math::abs)
        : Vectors.filled(entries.length, Vectors.maxAbs(entries));
  }

  /** Whether it is about a column as a whole, and not about each entry. */
  default boolean joinsEntries() {
    return function() instanceof LinearMap && !(this instanceof Entrywise);
  }

  /**
   * Whether it is an equality or a symmetric cone, so that its dual is a constraint of a like kind.
   */
  default boolean isSymmetric() {
    return !(this instanceof Penalty || this instanceof Exponential || this instanceof Power);
  }

  default boolean isEquality() {
    return this instanceof Entrywise entrywise && entrywise.kind == Entrywise.Kind.ZERO;
  }

  default boolean isStrict() {
    return this instanceof MatrixInequality inequality && inequality.strict;
  }
}

package org.eigenbridge.solvers.problem;

import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** What a method hands in for checking. Duals stand in the order of the constraints. */
@SuppressWarnings("ArrayRecordComponent") // Shared and never changed; equality is not used.
public sealed interface Candidate {
  /** The same with the duals of its constraints changed, if it has any. */
  default Candidate withDuals(UnaryOperator<List<Dual>> change) {
    if (this instanceof Point point) {
      return new Point(point.x, change.apply(point.duals), point.objectiveDual, point.level);
    }
    return this instanceof Infeasibility proof
        ? new Infeasibility(change.apply(proof.duals))
        : this;
  }

  /**
   * A point, with one dual per constraint or with none.
   *
   * @param level the bound that the duals are meant to prove on a generalized eigenvalue
   * @param exposing duals that are meant to show, one list after another, that there is no interior
   */
  record Point(
      double[] x,
      List<Dual> duals,
      Optional<Dual> objectiveDual,
      double level,
      List<List<Dual>> exposing)
      implements Candidate {
    public Point(double[] x, List<Dual> duals, Optional<Dual> objectiveDual, double level) {
      this(x, duals, objectiveDual, level, List.of());
    }

    public Point withDualsTimes(double factor) {
      return new Point(
          x,
          duals.stream().map(dual -> dual.times(factor)).toList(),
          objectiveDual.map(dual -> dual.times(factor)),
          level,
          exposing);
    }

    public Point rounded() {
      return new Point(
          x,
          duals.stream().map(Dual::rounded).toList(),
          objectiveDual.map(Dual::rounded),
          level,
          exposing);
    }

    public Point withX(double[] other) {
      return new Point(other, duals, objectiveDual, level, exposing);
    }

    public Point withOwnDuals(List<Dual> others) {
      return new Point(x, others, objectiveDual, level, exposing);
    }

    public Point(double[] x, List<Dual> duals, Optional<Dual> objectiveDual) {
      this(x, duals, objectiveDual, Double.NaN);
    }

    public Point(double[] x, List<Dual> duals) {
      this(x, duals, Optional.empty());
    }
  }

  /** Duals that are meant to prove the constraints inconsistent. */
  record Infeasibility(List<Dual> duals) implements Candidate {}

  /** A direction of endless descent, and a point that may show that the problem is feasible. */
  record Ray(double[] direction, double[] x) implements Candidate {}
}

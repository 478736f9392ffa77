package org.eigenbridge.solvers.verify.systems;

import java.util.Optional;
import java.util.stream.Stream;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.linalg.Vectors;

/**
 * Stabilising Riccati solutions that break a condition of Glover and Doyle. If a controller reaches
 * the level, then X and Y are semidefinite and the spectral radius of X Y is at most level^2, or in
 * one inequality: a'X a + b'Y b + 2 a'X Y b / level >= 0 for all a and b. The witness must make
 * that negative for every X and Y that its residuals allow. A side that is absent has the direction
 * 0.
 *
 * @param damping the solutions are those of the plant {@linkplain Plant#damped damped} at this
 *     rate, which has them also if the plant has a zero on the axis
 */
public record RiccatiWitness(
    double level, double damping, Optional<Side> control, Optional<Side> estimation)
    implements BoundWitness {
  /** The exact solution is said to lie within the radius of this one, in the semidefinite order. */
  public record Side(Matrix solution, Matrix radius, Matrix direction) {
    private Side symmetric() {
      return new Side(Precise.symmetric(solution), Precise.symmetric(radius), direction);
    }

    private boolean isEnclosed(Plant plant, double level) {
      return new RiccatiResidual(plant, level, solution).encloses(radius);
    }

    private Matrix image() {
      return solution.times(direction);
    }

    /** The most by which v'X v can be off. */
    private double doubt(Matrix v) {
      Matrix sizes = Precise.magnitudes(v);
      double terms =
          Precise.magnitudes(solution).plus(Precise.magnitudes(radius)).times(sizes).dot(sizes);
      return radius.times(v).dot(v) + Precise.ROUND_OFF * terms;
    }
  }

  @Override
  public double boundFor(Plant stated) {
    if (!(level > 0 && damping >= 0 && (damping < 1 || !stated.discrete()))) {
      return Double.NaN;
    }
    Plant plant = stated.damped(damping);
    Optional<Side> x = control.map(Side::symmetric);
    Optional<Side> y = estimation.map(Side::symmetric);
    return breaksCondition(x, y)
            && x.map(side -> side.isEnclosed(plant, level)).orElse(true)
            && y.map(side -> side.isEnclosed(plant.transposed(), level)).orElse(true)
        ? level
        : Double.NaN;
  }

  private boolean breaksCondition(Optional<Side> first, Optional<Side> second) {
    double form = 0;
    double doubt = 0;
    for (Side side : Stream.concat(first.stream(), second.stream()).toList()) {
      double own = side.image().dot(side.direction);
      form += own;
      doubt += side.doubt(side.direction) + 4 * Vectors.EPSILON * Math.abs(own);
    }
    if (first.isPresent() && second.isPresent()) {
      Side x = first.get();
      Side y = second.get();
      form += 2 * x.image().dot(y.image()) / level;
      // By Cauchy and Schwarz, for an error in X, in Y and in both.
      double a = x.doubt(x.direction);
      double b = y.doubt(y.direction);
      doubt +=
          2
              * (Math.sqrt(a * x.doubt(y.image()))
                  + Math.sqrt(b * y.doubt(x.image()))
                  + Math.sqrt(a * b * x.radius.dot(y.radius)))
              / level;
    }
    return form + doubt < 0;
  }
}

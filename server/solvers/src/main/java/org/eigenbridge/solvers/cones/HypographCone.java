package org.eigenbridge.solvers.cones;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.eigenbridge.solvers.kkt.Couplings;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.linalg.Vectors;
import org.eigenbridge.solvers.problem.AffineMap;

/**
 * Columns of three entries with t <= g(p, q), or |t| <= g(p, q), for a concave and homogeneous g.
 * The barrier is -log(g - t), also -log(g + t) in the second case, and multiples of -log p and -log
 * q that make its degree 3.
 */
interface HypographCone extends Cone {
  /** What evaluating g may lose, as a share of each entry. */
  double ROUND_OFF = 8 * Vectors.EPSILON;

  /** The barrier at an interior point. */
  Barrier barrier(double[] point);

  /** Positive just in the interior, where g - |t| or g - t is; NaN may stand for outside. */
  double margin(double[] point);

  /** Whether the point lies in a flat part of the boundary, or above one. */
  boolean isOnFlatFace(double[] point);

  /** A linear map that takes the dual cone onto the cone. */
  double[] fromDual(double[] dual);

  /** The point at which the barrier's gradient is the negative of an interior dual. */
  double[] shadow(double[] dual);

  /** The point that is its own shadow. */
  double[] centre();

  private boolean holds(double[] point, boolean dual) {
    double[] own = dual ? fromDual(point) : point;
    return margin(own) >= 0 || isOnFlatFace(own);
  }

  @Override
  default Shortfall shortfall(Matrix value, double[] errors, double[] units) {
    return shortfall(value.data(), errors, units, /* dual= */ false);
  }

  @Override
  default Shortfall dualShortfall(Matrix dual, double[] errors, double[] units) {
    return shortfall(dual.data(), errors, units, /* dual= */ true);
  }

  /** The way in along the centre is longer than the shortest by a small factor at most. */
  private Shortfall shortfall(double[] point, double[] errors, double[] units, boolean dual) {
    double[] move = Vectors.times(Vectors.maxAbs(units), centre());
    double[] blur = Vectors.plus(errors, ROUND_OFF, Vectors.map(point, Math::abs));
    return Shortfall.along(
        move, share -> holdsCorners(Vectors.plus(point, share, move), blur, dual));
  }

  private boolean holdsCorners(double[] point, double[] errors, boolean dual) {
    return IntStream.range(0, 8)
        .allMatch(
            corner ->
                holds(
                    Vectors.of(3, i -> point[i] + ((corner >> i & 1) == 0 ? 1 : -1) * errors[i]),
                    dual));
  }

  @Override
  default Matrix unit(double[] factors) {
    return Matrix.vector(centre()).times(factors[0]);
  }

  @Override
  default Squaring squaring() {
    return Squaring.ENTRIES;
  }

  @Override
  default Automorphism centring(Matrix slack, Matrix dual, double mean) {
    return Automorphism.ofFactor(
        Math.sqrt(dual.norm() / mean / slack.norm()), slack, dual.times(1 / mean));
  }

  @Override
  default int degree(int size) {
    return 3;
  }

  @Override
  default List<ConeIterate> iterates(List<Member> members) {
    return List.of(new HypographIterate(members, this));
  }

  @Override
  default void addCouplings(AffineMap function, Couplings couplings) {
    IntStream.range(0, 3).forEach(row -> couplings.addSquare(function.variables(), 1));
  }

  /**
   * The u > 0 at which a concave function that rises from 0 reaches a level. Newton's steps from 0
   * rise to it.
   */
  static double reach(double level, DoubleUnaryOperator function, DoubleUnaryOperator slope) {
    double u = 0;
    double step = level / slope.applyAsDouble(0);
    while (step > 4 * Vectors.EPSILON * u && Double.isFinite(u + step)) {
      u += step;
      step = (level - function.applyAsDouble(u)) / slope.applyAsDouble(u);
    }
    return u;
  }
}

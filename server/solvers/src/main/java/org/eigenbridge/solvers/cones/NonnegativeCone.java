package org.eigenbridge.solvers.cones;

import java.util.List;
import org.eigenbridge.solvers.kkt.Couplings;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.linalg.Vectors;
import org.eigenbridge.solvers.problem.AffineMap;
import org.eigenbridge.solvers.problem.LinearMap;

/** Columns with no negative entry. */
public enum NonnegativeCone implements Cone {
  INSTANCE;

  @Override
  public Shortfall shortfall(Matrix value, double[] errors, double[] units) {
    return Shortfall.ofRows(
        Vectors.of(units.length, i -> Math.max(0, errors[i] - value.get(i, 0))), units);
  }

  @Override
  public Matrix unit(double[] factors) {
    return Matrix.vector(factors.clone());
  }

  @Override
  public Nearest nearestDual(Matrix point) {
    return Nearest.inOrthant(point);
  }

  @Override
  public Squaring squaring() {
    return Squaring.SQUARES;
  }

  @Override
  public Automorphism centring(Matrix slack, Matrix dual, double mean) {
    return Automorphism.ofFactors(
        Vectors.of(slack.rows(), i -> Math.sqrt(dual.get(i, 0) / mean / slack.get(i, 0))), slack);
  }

  @Override
  public int degree(int size) {
    return size;
  }

  @Override
  public List<ConeIterate> iterates(List<Member> members) {
    return List.of(new NonnegativeIterate(members));
  }

  @Override
  public void addCouplings(AffineMap function, Couplings couplings) {
    couplings.addRows((LinearMap) function);
  }
}

package org.eigenbridge.solvers.cones;

import java.util.List;
import org.eigenbridge.solvers.kkt.Couplings;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.problem.AffineMap;
import org.eigenbridge.solvers.problem.LinearMap;

/** The penalty s's / 2 on any column. Its optimum has z = -s. */
enum SquaresPenalty implements Cone {
  INSTANCE;

  @Override
  public double penalty(Matrix value) {
    return value.dot(value) / 2;
  }

  @Override
  public double conjugate(Matrix dual) {
    return penalty(dual);
  }

  @Override
  public Shortfall shortfall(Matrix value, double[] errors, double[] units) {
    return Shortfall.NONE;
  }

  @Override
  public Matrix unit(double[] factors) {
    return new Matrix(factors.length, 1);
  }

  @Override
  public Squaring squaring() {
    return Squaring.FREE;
  }

  @Override
  public Automorphism centring(Matrix slack, Matrix dual, double mean) {
    return Automorphism.ofFactor(1, slack, dual.times(1 / mean));
  }

  @Override
  public int degree(int size) {
    return 0;
  }

  @Override
  public List<ConeIterate> iterates(List<Member> members) {
    return List.of(new SquaresIterate(members));
  }

  @Override
  public void addCouplings(AffineMap function, Couplings couplings) {
    couplings.addRows((LinearMap) function);
  }
}

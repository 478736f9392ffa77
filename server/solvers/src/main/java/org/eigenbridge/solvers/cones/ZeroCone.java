package org.eigenbridge.solvers.cones;

import java.util.List;
import org.eigenbridge.solvers.kkt.Couplings;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.linalg.Vectors;
import org.eigenbridge.solvers.problem.AffineMap;
import org.eigenbridge.solvers.problem.LinearMap;

/** Equalities. Their duals are free, and the Newton system holds them itself. */
public enum ZeroCone implements Cone {
  INSTANCE;

  @Override
  public Shortfall shortfall(Matrix value, double[] errors, double[] units) {
    return Shortfall.ofRows(
        Vectors.of(units.length, i -> errors[i] + Math.abs(value.get(i, 0))), units);
  }

  @Override
  public Shortfall dualShortfall(Matrix dual, double[] errors, double[] units) {
    return Shortfall.NONE;
  }

  @Override
  public Matrix unit(double[] factors) {
    return new Matrix(factors.length, 1);
  }

  @Override
  public Nearest nearestDual(Matrix point) {
    return Nearest.itself(point);
  }

  @Override
  public Squaring squaring() {
    return Squaring.SQUARES;
  }

  @Override
  public Squaring dualSquaring() {
    return Squaring.FREE;
  }

  @Override
  public Automorphism centring(Matrix slack, Matrix dual, double mean) {
    return Automorphism.ofFactors(Vectors.filled(slack.rows(), 1), slack);
  }

  @Override
  public int degree(int size) {
    return 0;
  }

  @Override
  public List<ConeIterate> iterates(List<Member> members) {
    return List.of();
  }

  @Override
  public void addCouplings(AffineMap function, Couplings couplings) {
    couplings.addEqualities((LinearMap) function);
  }
}

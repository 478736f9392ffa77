package org.eigenbridge.solvers.cones;

import java.util.List;
import org.eigenbridge.solvers.kkt.Couplings;
import org.eigenbridge.solvers.linalg.Cholesky;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.problem.AffineMap;

/** The penalty -weight log det S on the semidefinite cone. Its optimum has S Z = weight I. */
record LogDetPenalty(double weight) implements Cone {
  private static final Cone DOMAIN = SemidefiniteCone.INSTANCE;

  @Override
  public double penalty(Matrix value) {
    return Cholesky.of(value)
        .map(factor -> -weight * factor.logDeterminant())
        .orElse(Double.POSITIVE_INFINITY);
  }

  @Override
  public double conjugate(Matrix dual) {
    return penalty(dual.times(1 / weight)) - weight * dual.rows();
  }

  @Override
  public Shortfall shortfall(Matrix value, double[] errors, double[] units) {
    return DOMAIN.shortfall(value, errors, units);
  }

  @Override
  public Matrix unit(double[] factors) {
    return DOMAIN.unit(factors);
  }

  @Override
  public Squaring squaring() {
    return DOMAIN.squaring();
  }

  @Override
  public Automorphism centring(Matrix slack, Matrix dual, double mean) {
    return DOMAIN.centring(slack, dual, mean);
  }

  @Override
  public int degree(int size) {
    return size;
  }

  @Override
  public List<ConeIterate> iterates(List<Member> members) {
    return members.stream().<ConeIterate>map(member -> new LogDetIterate(member, this)).toList();
  }

  @Override
  public void addCouplings(AffineMap function, Couplings couplings) {
    DOMAIN.addCouplings(function, couplings);
  }

  @Override
  public double stepWork(AffineMap function) {
    return DOMAIN.stepWork(function);
  }

  @Override
  public double stepWork(int size, double variables) {
    return DOMAIN.stepWork(size, variables);
  }
}

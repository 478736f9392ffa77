package org.eigenbridge.solvers.cones;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.eigenbridge.solvers.kkt.Couplings;
import org.eigenbridge.solvers.linalg.Cholesky;
import org.eigenbridge.solvers.linalg.Eigen;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.linalg.Vectors;
import org.eigenbridge.solvers.problem.AffineMap;

/** Symmetric matrices with no negative eigenvalue. */
public enum SemidefiniteCone implements Cone {
  INSTANCE;

  /** The products of a step, and the scalar work around them, in units of the order cubed. */
  private static final double PRODUCTS_PER_STEP = 30;

  /** By Cholesky factors, since eigenvalues are lost in the largest entries. */
  @Override
  public Shortfall shortfall(Matrix value, double[] errors, double[] units) {
    return Shortfall.along(
        units,
        share ->
            value
                .plus(Matrix.diagonal(Vectors.plus(Vectors.times(share, units), -1, errors)))
                .isDefinite());
  }

  @Override
  public Matrix unit(double[] factors) {
    return Matrix.diagonal(Vectors.timesEntries(factors, factors));
  }

  @Override
  public Nearest nearestDual(Matrix point) {
    return Nearest.semidefinite(point);
  }

  @Override
  public Squaring squaring() {
    return Squaring.GRAM;
  }

  /** The congruence with T = L^-T V D^(1/4), where S = L L' and L'Z L = V D V'. */
  @Override
  public Automorphism centring(Matrix slack, Matrix dual, double mean) {
    Cholesky factor = Cholesky.regularized(slack);
    Eigen eigen =
        Eigen.of(
            Cholesky.regularized(dual)
                .lower()
                .transposeTimes(factor.lower())
                .gram()
                .scale(1 / mean));
    double[] roots =
        Vectors.map(
            eigen.values(),
            value -> Math.pow(Math.max(value, Vectors.EPSILON * eigen.value(0)), 0.25));
    Matrix t = factor.backward(eigen.vectors().withColumnsScaled(roots));
    return new Automorphism(
        value -> t.transposeTimes(t.transposeTimes(value).transpose()).symmetrize(),
        inner -> t.times(inner).timesTranspose(t).symmetrize(),
        Matrix.diagonal(Vectors.timesEntries(roots, roots)));
  }

  @Override
  public int degree(int size) {
    return size;
  }

  @Override
  public List<ConeIterate> iterates(List<Member> members) {
    Map<Boolean, List<Member>> bySize =
        members.stream()
            .collect(
                Collectors.partitioningBy(member -> SemidefiniteBatch.takes(member.function())));
    List<ConeIterate> iterates = new ArrayList<>();
    bySize.get(false).forEach(member -> iterates.add(new SemidefiniteIterate(member)));
    if (!bySize.get(true).isEmpty()) {
      iterates.add(new SemidefiniteBatch(bySize.get(true)));
    }
    return iterates;
  }

  @Override
  public void addCouplings(AffineMap function, Couplings couplings) {
    couplings.addClique(function.variables());
  }

  @Override
  public double stepWork(AffineMap function) {
    return stepWork(function.size(), function.variables().length);
  }

  /** Products reach their full speed only at an order of some hundreds. */
  @Override
  public double stepWork(int size, double variables) {
    double slowness = Math.min(Couplings.SCALAR_PENALTY, 1 + 300.0 / Math.max(1, size));
    return PRODUCTS_PER_STEP * slowness * Math.pow(size, 3)
        + 5 * Couplings.SCALAR_PENALTY * variables * variables;
  }
}

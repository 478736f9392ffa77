package org.eigenbridge.solvers.verify;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.eigenbridge.solvers.cones.Cone;
import org.eigenbridge.solvers.cones.Shortfall;
import org.eigenbridge.solvers.linalg.Eigen;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.linalg.PivotedQr;
import org.eigenbridge.solvers.linalg.Vectors;
import org.eigenbridge.solvers.problem.AffineMap;
import org.eigenbridge.solvers.problem.Constraint;
import org.eigenbridge.solvers.problem.Dual;
import org.eigenbridge.solvers.problem.LinearMap;
import org.eigenbridge.solvers.problem.Problem;

/**
 * The face of the cones in which every feasible slack lies. A dual Y that is semidefinite on the
 * face so far, and has sum <Y_k, F_k(x)> = 0 for every x, confines the slacks to its null space
 * (Borwein and Wolkowicz). Other duals then need to be semidefinite only there.
 */
public final class ExposedFace {
  /** Against a sum's own terms, so that a small datum is never taken for round-off. */
  private static final double ROUND_OFF = 16 * Vectors.EPSILON;

  /** A smaller share of Y would magnify its round-off, and exposes nothing. */
  private static final double LEAST_SHARE = 1e-4;

  private final Problem problem;

  /** Columns that span the slacks of an LMI, and a column of 0 and 1 for rows. */
  private final Map<Integer, Matrix> bases = new HashMap<>();

  private ExposedFace(Problem problem) {
    this.problem = problem;
  }

  /** Empty unless each list of duals exposes a part of the face that the earlier ones leave. */
  public static Optional<ExposedFace> of(Problem problem, List<List<Dual>> exposing) {
    ExposedFace face = new ExposedFace(problem);
    return exposing.stream().allMatch(face::narrow) ? Optional.of(face) : Optional.empty();
  }

  private boolean narrow(List<Dual> duals) {
    Lagrangian sum = new Lagrangian(Precision.DOUBLE, new double[problem.variableCount()], 0);
    List<AffineMap> magnitudes = new ArrayList<>();
    for (int k = 0; k < duals.size(); k++) {
      AffineMap function = problem.constraints().get(k).function();
      Matrix sizes = duals.get(k).dense().map(Math::abs);
      magnitudes.add(function.mapMagnitudes(datum -> datum));
      sum.add(1, function, duals.get(k));
      magnitudes.get(k).addAdjoint(1, sizes, sum.terms);
      sum.constantTerms += magnitudes.get(k).constantDot(sizes);
    }
    if (!(sum.residual() <= ROUND_OFF
        && Math.abs(sum.constant()) <= ROUND_OFF * sum.constantTerms)) {
      return false;
    }
    // In these units of the rows, an entry of Y is its share in the sums that vanish.
    double[] weights = Vectors.map(sum.terms, terms -> terms > 0 ? 1 / terms : 0);
    double ofConstant = sum.constantTerms > 0 ? 1 / sum.constantTerms : 0;
    boolean narrowed = false;
    for (int k = 0; k < duals.size(); k++) {
      Constraint constraint = problem.constraints().get(k);
      Matrix dual = duals.get(k).dense();
      if (constraint.isEquality() || dual.maxAbs() == 0) {
        continue;
      } else if (constraint.joinsEntries() || constraint instanceof Constraint.Penalty) {
        return false;
      }
      double[] shares = restrict(k, dual, magnitudes.get(k).diagonal(ofConstant, weights));
      if (Vectors.min(shares) < -ROUND_OFF * Math.max(1, Vectors.norm(shares))) {
        return false;
      }
      narrowed |= Vectors.maxAbs(shares) > LEAST_SHARE;
    }
    return narrowed;
  }

  /** Takes from the face what a dual exposes, and returns its eigenvalues there. */
  private double[] restrict(int index, Matrix dual, double[] sizes) {
    double[] units = Vectors.map(sizes, size -> size > 0 ? size : 1 / dual.maxAbs());
    if (problem.constraints().get(index).function() instanceof LinearMap) {
      Matrix mask = bases.getOrDefault(index, dual.map(entry -> 1));
      Matrix shares = dual.withRowsScaled(units).timesEntries(mask);
      bases.put(index, mask.timesEntries(shares.map(share -> share > LEAST_SHARE ? 0 : 1)));
      return shares.data();
    }
    double[] roots = Vectors.map(units, Math::sqrt);
    Matrix basis = basis(bases.getOrDefault(index, Matrix.identity(dual.rows())), roots);
    Eigen eigen = Eigen.of(basis.transposeTimes(dual.times(basis)));
    double least = LEAST_SHARE * Math.max(1, Vectors.maxAbs(eigen.values()));
    int rank = (int) Arrays.stream(eigen.values()).filter(value -> value > least).count();
    bases.put(index, basis.times(eigen.vectors().columnRange(rank, basis.columns())));
    return eigen.values();
  }

  /** The same span, in columns that are orthonormal for rows of these sizes. */
  private static Matrix basis(Matrix span, double[] sizes) {
    return PivotedQr.of(span.withRowsScaled(Vectors.map(sizes, size -> 1 / size)))
        .orthogonal()
        .columnRange(0, span.columns())
        .withRowsScaled(sizes);
  }

  /**
   * How far a dual lies outside its cone on the face, against its own size; empty if there is none.
   */
  Optional<Shortfall> shortfall(int index, Dual dual) {
    Matrix span = bases.get(index);
    if (span == null) {
      return Optional.empty();
    }
    Constraint constraint = problem.constraints().get(index);
    double[] envelope = constraint.envelope(dual);
    double floor = Math.sqrt(Vectors.EPSILON) * Vectors.maxAbs(envelope) + Math.sqrt(Slack.NO_SIZE);
    double[] sizes = Vectors.map(envelope, size -> Math.max(size, floor));
    if (constraint.function() instanceof LinearMap) {
      return Optional.of(
          Cone.of(constraint)
              .dualShortfall(dual.matrix().timesEntries(span), new double[sizes.length], sizes));
    }
    Matrix basis = basis(span, Vectors.map(sizes, size -> 1 / size));
    double share =
        Math.max(0, -Vectors.min(Eigen.valuesOf(basis.transposeTimes(dual.dense().times(basis)))));
    return Optional.of(new Shortfall(share, Vectors.map(sizes, size -> share * size * size)));
  }

  /** Columns that span the feasible slacks of an LMI, or for rows 1 where one may be positive. */
  public Optional<Matrix> span(int index) {
    return Optional.ofNullable(bases.get(index));
  }
}

package org.eigenbridge.solvers.spectral;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.eigenbridge.solvers.linalg.Eigen;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.linalg.Vectors;
import org.eigenbridge.solvers.problem.Dual;
import org.eigenbridge.solvers.problem.EigenvalueProblem;
import org.eigenbridge.solvers.problem.LowerTriangles;

/**
 * The smoothing theta = epsilon ln sum exp(lambda_i / epsilon) of the largest eigenvalue at one
 * point, with the linear part of f (Chen, Qi, Qi and Teo, (4); Nesterov, (4.2)).
 */
public final class LogSumExp {
  /** Eigenvectors with less weight than this change nothing but round-off. */
  private static final double NEGLIGIBLE = 1e-18;

  private final Spectrum spectrum;
  private final EigenvalueProblem problem;
  private final double epsilon;
  private final double sum;

  public LogSumExp(Spectrum spectrum, double epsilon) {
    this.spectrum = spectrum;
    this.problem = spectrum.problem();
    this.epsilon = epsilon;
    sum =
        Vectors.sum(
            Vectors.map(
                spectrum.values(), value -> Math.exp((value - spectrum.largest()) / epsilon)));
  }

  public Spectrum spectrum() {
    return spectrum;
  }

  public double value() {
    return spectrum.objective() + epsilon * Math.log(sum);
  }

  /** The weight (8) of an eigenvalue. */
  private double weight(double eigenvalue) {
    return Math.exp((eigenvalue - spectrum.largest()) / epsilon) / sum;
  }

  private double[] weights(int block) {
    return Arrays.stream(spectrum.block(block).values())
        .map(this::weight)
        .filter(weight -> weight > NEGLIGIBLE)
        .toArray();
  }

  /** The gradient, with the dual matrix Q Diag(weights) Q' that it comes from. */
  public DualEstimate estimate() {
    List<Dual> duals = new ArrayList<>();
    for (int b = 0; b < problem.blockCount(); b++) {
      double[] roots = Vectors.map(weights(b), Math::sqrt);
      duals.add(
          Dual.ofFactor(
              spectrum.block(b).vectors().columnRange(0, roots.length).withColumnsScaled(roots)));
    }
    return new DualEstimate(duals, problem.gradient(duals), shortfall(), multiplicity());
  }

  private double shortfall() {
    return Vectors.sum(
        Vectors.map(spectrum.values(), value -> weight(value) * (spectrum.largest() - value)));
  }

  /** How many eigenvalues carry weight. */
  public int multiplicity() {
    return spectrum.multiplicity(epsilon * Math.log(1e5));
  }

  /** The divided difference (14) of the weights, for the larger eigenvalue first. */
  private double coupling(double larger, double smaller) {
    double distance = (larger - smaller) / epsilon;
    return weight(larger) / epsilon * (distance == 0 ? 1 : -Math.expm1(-distance) / distance);
  }

  /** The exact Hessian W'BW + M of Proposition 2.5, as a sum of Gram matrices. */
  public Matrix hessian() {
    int dimension = problem.dimension();
    double[] mean = Vectors.plus(estimate().gradient(), -1, problem.cost());
    Matrix hessian = new Matrix(dimension, dimension);
    for (int b = 0; b < problem.blockCount(); b++) {
      Eigen eigen = spectrum.block(b);
      int block = b;
      Matrix roots =
          Matrix.of(
              problem.order(b),
              weights(b).length,
              (j, i) ->
                  j < i
                      ? 0
                      : Math.sqrt((i == j ? 1 : 2) * coupling(eigen.value(i), eigen.value(j))));
      // Centring the diagonal gives B of (9) without cancellation.
      LowerTriangles.forEachSlice(
          (w, v) -> problem.project(block, w, v),
          eigen.vectors(),
          roots,
          mean,
          rows -> hessian.addScaled(1, rows.gram()));
    }
    return hessian;
  }

  /**
   * The estimate after a step, to first order (12). At small epsilon round-off in the eigenvalues
   * spoils the weights, and the linearisation along a Newton step takes that error out again.
   */
  public DualEstimate estimateAfter(double[] step) {
    Cluster cluster = spectrum.cluster(spectrum.multiplicity(-epsilon * Math.log(NEGLIGIBLE)));
    Packing packing = cluster.packing();
    List<Matrix> changes =
        IntStream.range(0, packing.blockCount())
            .mapToObj(
                b ->
                    spectrum
                        .block(b)
                        .vectors()
                        .transposeTimes(problem.change(b, step).times(cluster.vectors(b))))
            .toList();
    double mean =
        IntStream.range(0, changes.size())
            .mapToDouble(
                b ->
                    Vectors.sum(
                        Vectors.of(
                            packing.order(b),
                            i -> weight(spectrum.block(b).value(i)) * changes.get(b).get(i, i))))
            .sum();
    List<Dual> duals = new ArrayList<>();
    for (int b = 0; b < changes.size(); b++) {
      double[] values = spectrum.block(b).values();
      Matrix change = changes.get(b);
      int inside = packing.order(b);
      Matrix weights =
          Matrix.of(
              inside,
              inside,
              (i, j) ->
                  coupling(values[Math.min(i, j)], values[Math.max(i, j)])
                      * (change.get(i, j) + (i == j ? epsilon - mean : 0)));
      // Outside the cluster the change is a rotation of the eigenvectors.
      Matrix rotation =
          Matrix.of(
              values.length,
              inside,
              (i, j) ->
                  i == j
                      ? 1
                      : i < inside
                          ? 0
                          : change.get(i, j) / Math.max(epsilon, values[j] - values[i]));
      duals.add(
          Dual.ofFactor(
              spectrum
                  .block(b)
                  .vectors()
                  .times(rotation.times(Eigen.of(weights).positiveFactor()))));
    }
    return new DualEstimate(duals, problem.gradient(duals), shortfall(), multiplicity());
  }
}

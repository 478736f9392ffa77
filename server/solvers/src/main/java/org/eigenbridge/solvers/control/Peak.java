package org.eigenbridge.solvers.control;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.eigenbridge.solvers.linalg.Eigen;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.linalg.Vectors;
import org.eigenbridge.solvers.problem.AffineFunction;
import org.eigenbridge.solvers.problem.Dual;
import org.eigenbridge.solvers.verify.systems.Plant;
import org.eigenbridge.solvers.verify.systems.StationarityJudge;
import org.eigenbridge.solvers.verify.systems.Subgradient;

/**
 * The leading singular values at one peak, as the eigenvalues of a block that is smooth in the
 * gain. Derivatives come from T(K + D) = T + G12 D (I - G22 D)^-1 G21, where G is the loop that K
 * closes, with its control channels still open.
 */
final class Peak {
  private static final int MOST_VALUES = 8;

  /** Which of the plants it belongs to. */
  final int plant;

  private final Plant loop;
  private final Resolvent resolvent;
  private final Response response;
  private final FreeEntries entries;
  private final Matrix driven;
  private final Matrix g12;
  private final Matrix g21;
  private final Matrix left;
  private final Matrix right;

  Peak(int plant, Plant loop, Response response, FreeEntries entries) {
    this.plant = plant;
    this.loop = loop;
    this.response = response;
    this.entries = entries;
    resolvent = new Resolvent(loop.a(), response.frequency);
    driven = resolvent.timesReal(loop.b2());
    g12 = response.lifted(loop.d12()).plus(response.lifted(loop.c1()).times(driven));
    g21 =
        response
            .lifted(loop.d21())
            .plus(response.lifted(loop.c2()).times(resolvent.timesReal(loop.b1())));
    left = response.left(order(response));
    right = response.squares.vectors().columnRange(0, left.columns());
  }

  /** Between the ends of the axis singular values seldom meet, and a lone one needs no twin. */
  private static int order(Response response) {
    double share = response.isReal() ? 0.5 : 0.99;
    long near =
        Arrays.stream(response.squares.values())
            .filter(square -> square > share * response.squares.value(0))
            .count();
    return near <= (response.isReal() ? 1 : 2) ? 1 : (int) Math.min(near, MOST_VALUES);
  }

  double gain() {
    return response.gain;
  }

  int order() {
    return right.columns();
  }

  double frequency() {
    return response.frequency;
  }

  /** The block to first order in a step that moves the entries at these rates. */
  AffineFunction block(double[] rates) {
    int order = order();
    List<Matrix> matrices = new ArrayList<>();
    matrices.add(Matrix.diagonal(Vectors.of(order, response::singularValue)));
    IntStream.range(0, entries.count()).forEach(k -> matrices.add(new Matrix(order, order)));
    Matrix costates = g12.transposeTimes(left);
    for (int j = 0; j < order; j++) {
      Matrix slopes = costates.transposeTimes(entries.applied(g21.times(right.column(j))));
      for (int k = 0; k < entries.count(); k++) {
        matrices.get(k + 1).addBlock(0, j, rates[k], slopes.columnRange(k, k + 1));
      }
    }
    matrices.forEach(Matrix::symmetrize);
    return AffineFunction.of(matrices);
  }

  /** For each entry, the norm of the response's derivative, which bounds that of the block. */
  double[] sensitivities() {
    return entries.of(Subgradient.sensitivities(entries.tuning.base(), g12, g21));
  }

  void addTo(Subgradient subgradient, Dual dual) {
    subgradient.add(response.value, gain(), g12, g21, inputs(dual));
  }

  StationarityJudge.Excitation excitation(Dual dual) {
    Matrix inputs = inputs(dual);
    return new StationarityJudge.Excitation(
        plant,
        frequency(),
        new Matrix(2 * loop.disturbances(), inputs.columns()).addBlock(0, 0, 1, inputs));
  }

  /** The singular vectors, weighted by a dual matrix. */
  private Matrix inputs(Dual dual) {
    return right.times(Eigen.of(dual.dense()).positiveFactor());
  }

  /** The Hessian of the block's product with a dual matrix, the peak's own drift included. */
  Matrix curvature(Dual dual) {
    int n = entries.count();
    Matrix factor = Eigen.of(dual.dense()).positiveFactor();
    Matrix all = new Matrix(n + 1, n + 1);
    for (int j = 0; j < factor.columns(); j++) {
      all.addScaled(1, jointCurvature(left.times(factor.column(j)), right.times(factor.column(j))));
    }
    Matrix hessian = all.block(0, 0, n, n);
    Matrix mixed = all.block(0, n, n, 1);
    return all.get(n, n) < 0
        ? hessian.addScaled(-1 / all.get(n, n), mixed.timesTranspose(mixed))
        : hessian;
  }

  /** The Hessian for singular vectors u and v, with the frequency as the last variable. */
  private Matrix jointCurvature(double[] u, double[] v) {
    int n = entries.count();
    Matrix inputs = entries.applied(g21.times(v));
    Matrix outputs = entries.adjointApplied(g12.transposeTimes(u));
    Matrix c2 = response.lifted(loop.c2());
    Matrix g22 = response.lifted(loop.d22()).plus(c2.times(driven));
    Matrix half =
        new Matrix(n + 1, n + 1).addBlock(0, 0, 1, outputs.transposeTimes(g22.times(inputs)));
    Matrix changes = new Matrix(u.length, n + 1).addBlock(0, 0, 1, g12.times(inputs));
    Matrix adjoints = new Matrix(v.length, n + 1).addBlock(0, 0, 1, g21.transposeTimes(outputs));
    if (!response.isReal()) {

      Matrix b1 = response.lifted(loop.b1());
      Matrix c1 = response.lifted(loop.c1());
      double[] state = Response.derived(resolvent.times(resolvent.times(b1.times(v))));
      double[] costate =
          Vectors.times(-1, Response.derived(resolvent.adjointTimes(c1.transposeTimes(u))));
      changes.addBlock(0, n, 1, Matrix.vector(c1.times(state)));
      adjoints.addBlock(0, n, 1, Matrix.vector(b1.transposeTimes(resolvent.adjointTimes(costate))));
      half.addBlock(0, n, 1, Matrix.vector(inputs.transposeTimes(driven.transposeTimes(costate))));
      half.addBlock(0, n, 1, Matrix.vector(outputs.transposeTimes(c2.times(state))));
      half.set(n, n, Vectors.dot(costate, state));
    }
    return response.turning(order(), changes, adjoints).addScaled(2, half.symmetrize());
  }

  /** The dual matrix of an earlier peak in this block's basis, with the same trace. */
  Matrix carried(Peak earlier, Dual dual) {
    if (order() > 1 && earlier.right.rows() == right.rows()) {
      Matrix turn = right.transposeTimes(earlier.right);
      Matrix turned = turn.times(dual.dense()).timesTranspose(turn);
      if (turned.trace() > 0.1 * dual.trace()) {
        return turned.scale(dual.trace() / turned.trace());
      }
    }
    return new Matrix(order(), order()).addBlock(0, 0, dual.trace(), Matrix.identity(1));
  }
}

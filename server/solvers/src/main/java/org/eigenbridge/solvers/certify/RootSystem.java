package org.eigenbridge.solvers.certify;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.eigenbridge.solvers.linalg.Lsqr;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.linalg.PreciseMatrix;
import org.eigenbridge.solvers.linalg.Vectors;
import org.eigenbridge.solvers.problem.Dual;

/**
 * The equations of a proof in its roots, G(v) = 0, at one point. Each equation is divided by the
 * terms that the roots' sizes allow.
 *
 * <p>A proof without an interior is mostly a double root of G: an error e in v shows only as e^2.
 * The system can be deflated by J(v)'d = 0, for a random left null vector d of the Jacobian
 * (Leykin, Verschelde and Zhao, 2006). Steps then converge quickly.
 */
final class RootSystem {
  /**
   * What all points of one refinement share.
   *
   * @param anchor a linear function of the first elements that must stay positive; may be empty
   * @param small whether the steps can be solved for to round-off
   */
  record Setting(Equations equations, List<Matrix> anchor, boolean small) {}

  /** With less damping, the rounding of J matters, and a step is solved for in full precision. */
  static final double LEAST_PLAIN_DAMPING = 1e-14;

  private final Setting setting;
  private final List<Root> roots;
  private final List<Root> rounded;
  private final List<Matrix> elements;
  private final List<Matrix> sides;
  private final Matrix weights;
  private final Matrix scales;

  /** d, in triple-double; without rows unless the system is deflated. */
  private final Matrix nullVector;

  private final Matrix residual;

  RootSystem(Setting setting, List<Root> roots) {
    this(setting, roots, new PreciseMatrix(0, 1));
  }

  private RootSystem(Setting setting, List<Root> roots, Matrix nullVector) {
    this.setting = setting;
    this.roots = roots;
    this.nullVector = nullVector;
    rounded = each(k -> roots.get(k).withFactor(roots.get(k).factor().rounded()));
    elements = each(k -> roots.get(k).element());
    sides = setting.equations.residuals(elements);
    weights =
        joined(setting.equations.terms(each(k -> roots.get(k).envelope())))
            .map(terms -> terms > 0 ? 1 / terms : 0);
    scales = joined(each(k -> roots.get(k).weights()));
    Matrix own = joined(sides).timesEntries(weights);
    residual = (isDeflated() ? joined(List.of(own, transposeTimes(roots, nullVector))) : own);
  }

  private boolean isDeflated() {
    return nullVector.rows() > 0;
  }

  double size() {
    return residual.maxAbs();
  }

  List<Dual> witnesses() {
    return roots.stream().map(Root::witness).toList();
  }

  /** Undeflated, with each row of a root measured against itself, and the negligible ones 0. */
  RootSystem againstItself(double negligible) {
    return new RootSystem(setting, each(k -> roots.get(k).againstItself(negligible)));
  }

  boolean hasCurvedFace() {
    return roots.stream().anyMatch(Root::isOnCurvedFace);
  }

  /** The anchor's value over its terms. */
  double anchorShare() {
    double value = 0;
    double terms = 0;
    for (int k = 0; k < setting.anchor.size(); k++) {
      value += elements.get(k).dot(setting.anchor.get(k));
      terms += Vectors.absoluteDot(setting.anchor.get(k).data(), roots.get(k).envelope().data());
    }
    return setting.anchor.isEmpty() ? 1 : value / terms;
  }

  /** Singular values of J below {@code negligible} count as 0. */
  RootSystem deflated(double negligible) {
    SplittableRandom random = new SplittableRandom(1);
    Matrix d = weights.map(weight -> weight > 0 ? random.nextGaussian() : 0);
    Lsqr system =
        new Lsqr(
            column -> transposeTimes(rounded, column),
            change -> times(rounded, change),
            setting.small);
    for (int pass = 0; pass < 2; pass++) {
      d.addScaled(-1, system.solve(transposeTimes(rounded, d), negligible));
    }
    return new RootSystem(setting, roots, PreciseMatrix.tripled(d));
  }

  /** A Levenberg-Marquardt step. It keeps the anchor's value, or it would shrink v to 0. */
  RootSystem stepped(double damping) {
    return stepped(damping, Lsqr.MOST_STEPS);
  }

  /** The same, as far as so many products solve for it. */
  RootSystem stepped(double damping, int products) {
    boolean precise = damping < LEAST_PLAIN_DAMPING;
    List<Root> at = precise ? roots : rounded;
    List<Matrix> anchor = setting.anchor;
    Matrix normal =
        joined(
                each(
                    k ->
                        k < anchor.size()
                            ? rounded.get(k).pullback(anchor.get(k))
                            : rounded.get(k).factor().times(0)))
            .timesEntries(scales);
    normal.scale(normal.norm() > 0 ? 1 / normal.norm() : 0);
    UnaryOperator<Matrix> level = change -> change.plus(-normal.dot(change), normal);
    List<Matrix> gradients =
        isDeflated() ? gradients(precise ? nullVector : nullVector.rounded()) : List.of();
    List<Matrix> unknowns = List.of(scales, nullVector);
    Lsqr system =
        isDeflated()
            ? new Lsqr(
                change -> {
                  List<Matrix> parts = split(change, unknowns);
                  Matrix own = level.apply(parts.get(0));
                  return joined(
                      List.of(
                          times(at, own),
                          curvature(gradients, own)
                              .addScaled(1, transposeTimes(at, parts.get(1)))));
                },
                column -> {
                  List<Matrix> parts = split(column, List.of(weights, scales));
                  Matrix own =
                      transposeTimes(at, parts.get(0))
                          .addScaled(1, curvature(gradients, parts.get(1)));
                  return joined(List.of(level.apply(own), times(at, parts.get(1))));
                },
                setting.small)
            : new Lsqr(
                change -> times(at, level.apply(change)),
                column -> level.apply(transposeTimes(at, column)),
                setting.small);
    List<Matrix> step =
        split(system.solve(precise ? residual : residual.rounded(), damping, products), unknowns);
    List<Matrix> changes = asRoots(level.apply(step.get(0)));
    return new RootSystem(
        setting,
        each(k -> roots.get(k).withFactor(roots.get(k).factor().minus(changes.get(k)))),
        nullVector.minus(step.get(1)));
  }

  /** The same step by a factorization, for a system that is not deflated and close to a root. */
  RootSystem stepped(double damping, NormalEquations normal) {
    List<Matrix> changes =
        asRoots(
            transposeTimes(rounded, normal.solve(rounded, weights, damping, residual.rounded())));
    return new RootSystem(
        setting, each(k -> roots.get(k).withFactor(roots.get(k).factor().minus(changes.get(k)))));
  }

  private List<Matrix> asRoots(Matrix change) {
    return split(change.timesEntries(scales), each(k -> roots.get(k).factor()));
  }

  /** J times a change. */
  private Matrix times(List<Root> at, Matrix change) {
    List<Matrix> parts = asRoots(change);
    return joined(setting.equations.linear(each(k -> at.get(k).derivative(parts.get(k)))))
        .timesEntries(weights);
  }

  private Matrix transposeTimes(List<Root> at, Matrix column) {
    List<Matrix> gradients = gradients(column);
    return joined(each(k -> at.get(k).pullback(gradients.get(k)))).timesEntries(scales);
  }

  private List<Matrix> gradients(Matrix column) {
    return setting.equations.transposed(split(column.timesEntries(weights), sides));
  }

  /** How J'd changes with v. */
  private Matrix curvature(List<Matrix> gradients, Matrix change) {
    List<Matrix> parts = asRoots(change);
    return joined(each(k -> roots.get(k).curvature(gradients.get(k), parts.get(k))))
        .timesEntries(scales);
  }

  private <T> List<T> each(IntFunction<T> function) {
    return IntStream.range(0, roots.size()).mapToObj(function).toList();
  }

  private static Matrix joined(List<Matrix> parts) {
    Matrix column =
        parts.get(0).zeros(parts.stream().mapToInt(part -> part.data().length).sum(), 1);
    int at = 0;
    for (Matrix part : parts) {
      column.addBlock(at, 0, 1, part.reshaped(part.data().length, 1));
      at += part.data().length;
    }
    return column;
  }

  private static List<Matrix> split(Matrix column, List<Matrix> shapes) {
    List<Matrix> parts = new ArrayList<>();
    int at = 0;
    for (Matrix shape : shapes) {
      parts.add(
          column.block(at, 0, shape.data().length, 1).reshaped(shape.rows(), shape.columns()));
      at += shape.data().length;
    }
    return parts;
  }
}

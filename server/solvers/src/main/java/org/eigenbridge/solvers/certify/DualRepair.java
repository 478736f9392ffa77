package org.eigenbridge.solvers.certify;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eigenbridge.solvers.cones.Squaring;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.linalg.Vectors;
import org.eigenbridge.solvers.problem.AffineFunction;
import org.eigenbridge.solvers.problem.AffineMap;
import org.eigenbridge.solvers.problem.Candidate;
import org.eigenbridge.solvers.problem.Constraint;
import org.eigenbridge.solvers.problem.Dual;
import org.eigenbridge.solvers.problem.EigenvalueProblem;
import org.eigenbridge.solvers.problem.FunctionOperator;
import org.eigenbridge.solvers.problem.LinearMap;
import org.eigenbridge.solvers.problem.Objective;
import org.eigenbridge.solvers.problem.Problem;
import org.eigenbridge.solvers.problem.SampledGram;
import org.eigenbridge.solvers.problem.Scaling;
import org.eigenbridge.solvers.verify.Standard;

/**
 * Makes nearly feasible duals V V' feasible, by Gauss-Newton steps of least norm in V. A residual r
 * costs the bound only about |r|^2 in this way. For max-cut the steps normalise the rows of V.
 */
public final class DualRepair {
  /** A step that leaves more of the residual is the last. */
  private static final double GAIN = 0.7;

  private static final int MOST_STEPS = 8;

  /** Few products keep a step short where the equations are nearly dependent. */
  private static final int FEW_PRODUCTS = 25;

  private static final int PRODUCTS = 50;

  /** Against the terms. A smaller residual is harmless, and a larger one is no round-off. */
  private static final double LEAST_RESIDUAL = 1e-11;

  private static final double LARGEST_RESIDUAL = 1e-4;

  /** Times the root of the residual, which is about the singular value that a step must follow. */
  private static final double FACTORED_DAMPING = 1e-3;

  private static final int MOST_FACTORED_STEPS = 100;

  private DualRepair() {}

  /** Each step halves the error in a double root, and they end where double precision does. */
  static RootSystem factored(RootSystem start, double goal, NormalEquations normal) {
    return descend(
        start,
        goal,
        MOST_FACTORED_STEPS,
        at -> at.stepped(FACTORED_DAMPING * Math.sqrt(at.size()), normal));
  }

  private static RootSystem descend(
      RootSystem start, double goal, int steps, UnaryOperator<RootSystem> step) {
    RootSystem best = start;
    for (int k = 0; k < steps && best.size() > goal; k++) {
      RootSystem next = step.apply(best);
      if (!(next.size() < GAIN * best.size())) {
        return next.size() < best.size() ? next : best;
      }
      best = next;
    }
    return best;
  }

  /**
   * Removes the round-off of a restatement from duals of a linear objective.
   *
   * @param moving the constraints whose duals are factors that may change, without product terms
   */
  public static List<Dual> ofFactors(
      Problem problem, Scaling scaling, List<Dual> duals, Map<Integer, AffineFunction> moving) {
    double[] cost = problem.cost().clone();
    List<AffineMap> maps = new ArrayList<>();
    List<Root> roots = new ArrayList<>();
    for (int k = 0; k < duals.size(); k++) {
      if (moving.containsKey(k)) {
        SampledGram samples = new SampledGram(moving.get(k));
        maps.add(samples.map());
        roots.add(
            new Root(
                Squaring.GRAM,
                duals.get(k).matrix(),
                Vectors.times(1 / Math.sqrt(scaling.objective()), scaling.rows(k)),
                Optional.of(samples)));
      } else {
        duals.get(k).addAdjoint(-1, problem.constraints().get(k).function(), cost);
      }
    }
    RootSystem start = system(maps, cost, roots, /* thorough= */ false);
    Iterator<Dual> moved =
        descend(
                start,
                LEAST_RESIDUAL,
                start.size() < LARGEST_RESIDUAL ? 1 : 0,
                at -> at.stepped(0, FEW_PRODUCTS))
            .witnesses()
            .iterator();
    return IntStream.range(0, duals.size())
        .mapToObj(k -> moving.containsKey(k) ? moved.next() : duals.get(k))
        .toList();
  }

  /**
   * Factors of trace 1, one for each block, whose subgradient is as near to 0 as the steps get.
   *
   * @param free 1 for each entry of the subgradient that must vanish, and 0 where a bound cancels
   *     it
   */
  public static List<Matrix> ofSubgradient(
      EigenvalueProblem problem,
      List<FunctionOperator> blocks,
      List<Matrix> factors,
      double[] free) {
    LinearMap kept = LinearMap.ofDiagonal(free);
    List<Root> roots =
        IntStream.range(0, factors.size())
            .mapToObj(
                b ->
                    new Root(
                        Squaring.GRAM,
                        factors.get(b),
                        Vectors.filled(problem.order(b), 1),
                        Optional.of(new BlockSlope(problem, b, blocks.get(b)))))
            .toList();
    boolean small =
        free.length <= Standard.WIDE_ENTRIES && problem.order() <= Standard.WIDE_ENTRIES;
    RootSystem start =
        system(Collections.nCopies(roots.size(), kept), new double[free.length], roots, small);
    List<Matrix> moved =
        descend(
                start,
                Vectors.EPSILON,
                MOST_STEPS,
                at -> at.stepped(at.size(), small ? free.length : PRODUCTS))
            .witnesses()
            .stream()
            .map(Dual::matrix)
            .toList();
    double trace = moved.stream().mapToDouble(factor -> factor.dot(factor)).sum();
    return moved.stream().map(factor -> factor.times(1 / Math.sqrt(trace))).toList();
  }

  /**
   * For a generalized eigenvalue: duals that refute its level, with each equation held against its
   * own terms. Where the infimum is not attained, some of those are far below a method's accuracy.
   */
  static Candidate.Point ofLevel(Problem problem, Scaling scaling, Candidate.Point point) {
    int last = problem.constraints().size() - 1;
    AffineFunction slack =
        ((Objective.GeneralizedEigenvalue) problem.objective()).slackAt(point.level());
    List<AffineMap> maps =
        Stream.concat(problem.constraints().stream().map(Constraint::function), Stream.of(slack))
            .toList();
    List<RankGuesses.Element> elements =
        new ArrayList<>(new Proofs(problem, scaling).elementsOf(point.duals()));
    elements.add(
        new RankGuesses.Element(
            Squaring.GRAM, point.objectiveDual().orElseThrow().dense(), scaling.rows(last)));
    RootSystem start =
        system(
                maps,
                new double[problem.variableCount()],
                new RankGuesses(elements).whole(),
                /* thorough= */ false)
            .againstItself(0);
    List<Dual> moved =
        descend(
                start,
                Vectors.EPSILON,
                MOST_FACTORED_STEPS,
                at -> at.stepped(at.size() / 10, PRODUCTS))
            .witnesses()
            .stream()
            .map(dual -> Dual.of(dual.dense()))
            .toList();
    return new Candidate.Point(
        point.x(), moved.subList(0, last + 1), Optional.of(moved.get(last + 1)), point.level());
  }

  private static RootSystem system(
      List<AffineMap> maps, double[] cost, List<Root> roots, boolean thorough) {
    return new RootSystem(
        new RootSystem.Setting(Equations.ofDuals(maps, cost), List.of(), thorough), roots);
  }
}

package org.eigenbridge.solvers.transform;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import org.eigenbridge.solvers.certify.DualRepair;
import org.eigenbridge.solvers.linalg.CliqueTree;
import org.eigenbridge.solvers.problem.AffineFunction;
import org.eigenbridge.solvers.problem.Candidate;
import org.eigenbridge.solvers.problem.Constraint;
import org.eigenbridge.solvers.problem.Dual;
import org.eigenbridge.solvers.problem.Objective;
import org.eigenbridge.solvers.problem.Problem;
import org.eigenbridge.solvers.problem.Scaling;
import org.eigenbridge.solvers.problem.SparsePattern;

/**
 * Splits sparse LMIs into small ones. A matrix with a chordal pattern is semidefinite just if it is
 * a sum of semidefinite matrices on the pattern's cliques (Agler, Helton, McCullough and Rodman).
 * The variables for the overlaps come after the problem's own. The objective is linear or none.
 */
public final class ChordalSplit implements Reduction {
  /** Smaller LMIs cost no more whole than in parts. */
  private static final int SMALLEST_ORDER = 20;

  /** An LMI stays whole if one part would hold more than this share of its rows. */
  private static final double LARGEST_SHARE = 0.95;

  /** A wider overlap would bring thousands of variables. */
  private static final int WIDEST_OVERLAP = 64;

  /**
   * A step must seem this much quicker with overlaps. They cost some accuracy, and a whole LMI
   * gains from its sparsity too, which the estimate leaves out.
   */
  private static final double LEAST_GAIN = 5;

  private final Problem original;
  private final List<Optional<SplitInequality>> splits;
  private final Problem restated;
  private Scaling scaling;

  private ChordalSplit(Problem original, List<Optional<SplitInequality>> splits) {
    this.original = original;
    this.splits = splits;
    List<Constraint> constraints = new ArrayList<>();
    int count = original.variableCount();
    for (int k = 0; k < splits.size(); k++) {
      if (splits.get(k).isPresent()) {
        constraints.addAll(splits.get(k).get().constraints(count));
        count = Math.addExact(count, splits.get(k).get().newVariables());
      } else {
        constraints.add(original.constraints().get(k));
      }
    }
    Objective objective =
        original.objective() instanceof Objective.Linear linear
            ? new Objective.Linear(
                Arrays.copyOf(linear.cost(), count), linear.constant(), linear.negated())
            : original.objective();
    restated = new Problem(count, objective, constraints);
  }

  /** Empty if no LMI is sparse enough to gain. */
  public static Optional<ChordalSplit> of(Problem problem) {
    return of(problem, ChordalSplit::cheapestTree);
  }

  /** Splits only what is block diagonal after a permutation, and so adds no variables. */
  public static Optional<ChordalSplit> ofComponents(Problem problem) {
    return of(problem, pattern -> CliqueTree.ofComponents(pattern.graph()));
  }

  private static Optional<ChordalSplit> of(
      Problem problem, Function<SparsePattern, CliqueTree> cliques) {
    List<Optional<SplitInequality>> splits =
        problem.constraints().stream().map(constraint -> split(constraint, cliques)).toList();
    return splits.stream().allMatch(Optional::isEmpty)
        ? Optional.empty()
        : Optional.of(new ChordalSplit(problem, splits));
  }

  private static Optional<SplitInequality> split(
      Constraint constraint, Function<SparsePattern, CliqueTree> cliques) {
    if (!(constraint.function() instanceof AffineFunction function)
        || !constraint.isSymmetric()
        || function.size() < SMALLEST_ORDER) {
      return Optional.empty();
    }
    return SparsePattern.of(function)
        .flatMap(
            pattern ->
                Optional.of(cliques.apply(pattern))
                    .filter(tree -> tree.largestSize() <= LARGEST_SHARE * tree.order())
                    .map(tree -> new SplitInequality(constraint, pattern.function(), tree)));
  }

  private static CliqueTree cheapestTree(SparsePattern pattern) {
    CliqueMerging merging =
        new CliqueMerging(CliqueTree.of(pattern.graph(), WIDEST_OVERLAP), pattern.function());
    CliqueTree merged = merging.merge();
    CliqueTree components = merged.merged(c -> merged.parent(c) != CliqueTree.ROOT);
    return LEAST_GAIN * merging.time() < new CliqueMerging(components, pattern.function()).time()
        ? merged
        : components;
  }

  public Problem problem() {
    return restated;
  }

  public boolean hasOverlaps() {
    return restated.variableCount() > original.variableCount();
  }

  /** The overlaps start at zero. */
  @Override
  public double[] reduce(double[] x) {
    return Arrays.copyOf(x, restated.variableCount());
  }

  @Override
  public double[] restore(double[] x) {
    return Arrays.copyOf(x, Math.min(x.length, original.variableCount()));
  }

  @Override
  public Candidate restore(Candidate candidate) {
    if (candidate instanceof Candidate.Point point) {
      return new Candidate.Point(
          restore(point.x()),
          corrected(joined(point.duals())),
          point.objectiveDual(),
          point.level(),
          point.exposing().stream().map(this::joined).toList());
    } else if (candidate instanceof Candidate.Ray ray) {
      return new Candidate.Ray(restore(ray.direction()), restore(ray.x()));
    }
    return candidate.withDuals(this::joined);
  }

  private List<Dual> joined(List<Dual> duals) {
    List<Dual> joined = new ArrayList<>();
    for (int next = 0; next < duals.size(); ) {
      int index = joined.size();
      Optional<SplitInequality> split = splits.get(index);
      List<Dual> parts =
          duals.subList(next, next + split.map(SplitInequality::constraintCount).orElse(1));
      joined.add(split.map(lmi -> lmi.joined(parts, scaling().rows(index))).orElse(parts.get(0)));
      next += parts.size();
    }
    return joined;
  }

  /**
   * Near the optimum the overlap variables are far from unique, so the Newton matrix loses twice
   * the usual digits and the cliques come to disagree. The unsplit problem does not have that
   * defect.
   */
  private List<Dual> corrected(List<Dual> duals) {
    Map<Integer, AffineFunction> completed = new TreeMap<>();
    for (int k = 0; k < duals.size(); k++) {
      if (splits.get(k).filter(lmi -> lmi.newVariables() > 0).isPresent()) {
        completed.put(k, splits.get(k).get().function());
      }
    }
    return completed.isEmpty() || !(original.objective() instanceof Objective.Linear)
        ? duals
        : DualRepair.ofFactors(original, scaling(), duals, completed);
  }

  /** Saves finding the original problem's natural units again. */
  public ChordalSplit withScaling(Scaling known) {
    scaling = known;
    return this;
  }

  private Scaling scaling() {
    scaling = scaling == null ? Scaling.of(original) : scaling;
    return scaling;
  }
}

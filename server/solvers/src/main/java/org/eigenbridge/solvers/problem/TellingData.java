package org.eigenbridge.solvers.problem;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.eigenbridge.solvers.linalg.Vectors;

/**
 * The data that tell the size of a solution: all but stray entries and the slopes of loose bounds.
 */
final class TellingData {
  private TellingData() {}

  /**
   * The maps with 0 for the others; empty if there are none.
   *
   * @param maps those of the constraints, and then that of the objective
   */
  static Optional<List<AffineMap>> of(Problem problem, List<AffineMap> maps) {
    LooseBounds bounds = new LooseBounds(problem);
    StrayEntries strays = new StrayEntries(maps, problem.variableCount(), bounds.forcingConstant());
    List<AffineMap> kept = new ArrayList<>(maps.stream().map(strays::removedFrom).toList());
    List<double[]> masks = bounds.masks();
    if (masks.stream().allMatch(mask -> Vectors.sum(mask) == mask.length)) {
      return Optional.of(kept).filter(any -> strays.found());
    }
    // A variable that nothing else holds takes its size from its bound after all.
    double[] ones = Vectors.filled(problem.variableCount(), 1);
    double[] ties = new double[ones.length];
    for (int k = 0; k < masks.size(); k++) {
      AffineMap pattern = kept.get(k).mapMagnitudes(datum -> 1);
      double[] counts = pattern.rowSums(1, ones, masks.get(k));
      double joint = problem.constraints().get(k).joinsEntries() ? Vectors.sum(counts) : 0;
      pattern.addColumnSums(Vectors.map(counts, count -> Math.max(count, joint) > 1 ? 1 : 0), ties);
    }
    double[] untied = Vectors.map(ties, count -> count > 0 ? 0 : 1);
    for (int k = 0; k < masks.size(); k++) {
      double[] mask = masks.get(k);
      double[] needed = kept.get(k).mapMagnitudes(datum -> 1).diagonal(0, untied);
      if (Vectors.sum(mask) < mask.length) {
        kept.set(
            k, withSlopes(kept.get(k), Vectors.of(mask.length, i -> needed[i] > 0 ? 1 : mask[i])));
      }
    }
    return Optional.of(kept);
  }

  private static AffineMap withSlopes(AffineMap map, double[] mask) {
    return map instanceof AffineFunction function
        ? function.congruent(mask).withConstant(function.constant())
        : ((LinearMap) map)
            .mapEntries((variable, i, j, value) -> variable < 0 ? value : mask[i] * value);
  }
}

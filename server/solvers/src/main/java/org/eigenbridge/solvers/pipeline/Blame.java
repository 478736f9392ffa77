package org.eigenbridge.solvers.pipeline;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.eigenbridge.solvers.problem.Dual;
import org.eigenbridge.solvers.problem.Problem;

/** Names the constraints that a proof of infeasibility rests on. */
final class Blame {
  private static final int MOST_NAMED = 8;

  private Blame() {}

  /** The labels of those with a weight, which refinement leaves on no other, joined by commas. */
  static String of(Problem problem, List<Dual> duals) {
    List<String> labels =
        IntStream.range(0, duals.size())
            .filter(k -> duals.get(k).matrix().maxAbs() > 0)
            .mapToObj(k -> problem.constraints().get(k).label())
            .distinct()
            .toList();
    return labels.stream().limit(MOST_NAMED).collect(Collectors.joining(", "))
        + (labels.size() > MOST_NAMED ? " and " + (labels.size() - MOST_NAMED) + " more" : "");
  }
}

package org.eigenbridge.solvers.verify;

import java.util.stream.Stream;
import org.eigenbridge.solvers.problem.AffineMap;
import org.eigenbridge.solvers.problem.Operator;

/** What a check computes in double-double. Each level costs more than the last. */
enum Precision {
  DOUBLE,
  /** The sums over the duals. */
  SUMS,
  /** Those, and the constraints' values with their Cholesky factors. */
  ALL;

  /** Multiplications in double-double that one check may take: about half a second. */
  private static final double MOST_WORK = 1e8;

  boolean isAffordableFor(Stream<AffineMap> functions) {
    return functions
            .mapToDouble(
                map ->
                    Operator.preciseWork(map) + (this == ALL ? 4 * Math.pow(map.columns(), 3) : 0))
            .sum()
        <= MOST_WORK;
  }
}

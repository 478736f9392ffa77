package org.eigenbridge.solvers.certify;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.eigenbridge.solvers.cones.Cone;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.linalg.PivotedQr;
import org.eigenbridge.solvers.linalg.Vectors;
import org.eigenbridge.solvers.problem.Constraint;
import org.eigenbridge.solvers.problem.Dual;
import org.eigenbridge.solvers.problem.LinearMap;
import org.eigenbridge.solvers.problem.Problem;
import org.eigenbridge.solvers.problem.Scaling;
import org.eigenbridge.solvers.verify.ExposedFace;

/** Duals that are semidefinite only on a face, as those of the whole cones. */
public record Faces(Problem problem, Scaling scaling) {
  /** Z + a Y for the last exposing Y, and so on back to the first. */
  public List<Dual> nearestToCones(List<Dual> given, List<List<Dual>> exposing) {
    List<Dual> duals = given;
    for (int level = exposing.size() - 1; level >= 0 && !duals.isEmpty(); level--) {
      duals =
          nearest(
              duals,
              exposing.get(level),
              ExposedFace.of(problem, exposing.subList(0, level)).orElseThrow());
    }
    return duals;
  }

  /** Z + a Y, with the a that balances its negative part on this face against its round-off. */
  private List<Dual> nearest(List<Dual> duals, List<Dual> exposing, ExposedFace face) {
    double unit = Math.max(size(duals), Double.MIN_NORMAL) / size(exposing);
    List<Dual> best = duals;
    double least = Double.POSITIVE_INFINITY;
    for (int decade = -1; decade <= 9; decade++) {
      double weight = decade < 0 ? 0 : unit * Math.pow(10, decade);
      List<Dual> sum =
          IntStream.range(0, duals.size())
              .mapToObj(k -> Dual.of(duals.get(k).dense().plus(weight, exposing.get(k).dense())))
              .toList();
      double error =
          Vectors.EPSILON * size(sum)
              + Vectors.maxAbs(Vectors.of(sum.size(), k -> outside(k, sum.get(k), face.span(k))));
      if (error < least) {
        least = error;
        best = sum;
      }
    }
    return best;
  }

  private double outside(int index, Dual dual, Optional<Matrix> span) {
    Constraint constraint = problem.constraints().get(index);
    Matrix part = natural(index, dual);
    if (span.isPresent() && constraint.function() instanceof LinearMap) {
      part = part.timesEntries(span.get());
    } else if (span.isPresent()) {
      Matrix basis =
          PivotedQr.of(span.get().withRowsScaled(scaling.rows(index)))
              .orthogonal()
              .columnRange(0, span.get().columns());
      part = basis.transposeTimes(part.times(basis));
    }
    return Cone.of(constraint)
        .dualShortfall(part, new double[part.rows()], Vectors.filled(part.rows(), 1))
        .share();
  }

  private Matrix natural(int index, Dual dual) {
    return Scaling.congruence(
        problem.constraints().get(index).function(),
        dual.dense(),
        Vectors.map(scaling.rows(index), factor -> 1 / factor));
  }

  private double size(List<Dual> duals) {
    return Vectors.maxAbs(Vectors.of(duals.size(), k -> natural(k, duals.get(k)).maxAbs()));
  }
}

package org.eigenbridge.solvers.certify;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.eigenbridge.solvers.cones.Cone;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.linalg.Vectors;
import org.eigenbridge.solvers.problem.AffineFunction;
import org.eigenbridge.solvers.problem.Candidate;
import org.eigenbridge.solvers.problem.Constraint;
import org.eigenbridge.solvers.problem.Dual;
import org.eigenbridge.solvers.problem.LinearMap;
import org.eigenbridge.solvers.problem.Problem;
import org.eigenbridge.solvers.problem.Scaling;

/**
 * Sets to 0 what is noise in a point. The verifier holds each row against its own terms, so one
 * whose terms all vanish at the solution passes only if they are 0.
 */
record Tidying(Problem problem, Scaling scaling) {
  /** Empty if no entry is below this share of its natural size. */
  Optional<Candidate.Point> ofX(Candidate.Point point, double share) {
    double[] x = point.x();
    double[] tidy =
        Vectors.of(x.length, k -> Math.abs(x[k]) < share * scaling.variables()[k] ? 0 : x[k]);
    return Optional.of(point.withX(tidy))
        .filter(any -> IntStream.range(0, x.length).anyMatch(k -> tidy[k] != x[k]));
  }

  /** The duals in their cones, and without the rows below this share of the largest. */
  Candidate.Point ofDuals(Candidate.Point point, double share) {
    List<Dual> duals = point.duals();
    List<double[]> weights =
        IntStream.range(0, duals.size()).mapToObj(k -> weights(k, duals.get(k))).toList();
    double least =
        share * Math.min(1, weights.stream().mapToDouble(Vectors::maxAbs).max().orElse(0));
    return point.withOwnDuals(
        IntStream.range(0, duals.size())
            .mapToObj(
                k -> {
                  double[] kept = Vectors.map(weights.get(k), weight -> weight < least ? 0 : 1);
                  Dual dual = point.exposing().isEmpty() ? inCone(k, duals.get(k)) : duals.get(k);
                  Matrix rows = dual.matrix().withRowsScaled(kept);
                  return new Dual(
                      dual.form(), isSquare(k, dual) ? rows.withColumnsScaled(kept) : rows);
                })
            .toList());
  }

  private boolean isSquare(int index, Dual dual) {
    return dual.form() != Dual.Form.FACTOR
        && problem.constraints().get(index).function() instanceof AffineFunction;
  }

  /** The size of each row of a dual, in natural units. */
  private double[] weights(int index, Dual dual) {
    Constraint constraint = problem.constraints().get(index);
    double[] envelope = constraint.envelope(dual);
    double power = constraint.function() instanceof LinearMap ? 1 : 2;
    return Vectors.of(
        envelope.length,
        i -> scaling.objective() * Math.pow(envelope[i] / scaling.rows(index)[i], power));
  }

  private Dual inCone(int index, Dual dual) {
    Constraint constraint = problem.constraints().get(index);
    if (dual.form() == Dual.Form.FACTOR
        || !constraint.isSymmetric()
        || (isSquare(index, dual) && dual.matrix().isDefinite())) {
      return dual;
    }
    double[] factors = scaling.rows(index);
    Matrix natural =
        Scaling.congruence(
            constraint.function(), dual.matrix(), Vectors.map(factors, factor -> 1 / factor));
    return Dual.of(
        Scaling.congruence(
            constraint.function(), Cone.of(constraint).nearestDual(natural).point(), factors));
  }
}

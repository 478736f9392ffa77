package org.eigenbridge.solvers.certify;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.eigenbridge.solvers.cones.Cone;
import org.eigenbridge.solvers.cones.Shortfall;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.linalg.SparseSymmetric;
import org.eigenbridge.solvers.linalg.Vectors;
import org.eigenbridge.solvers.problem.AffineFunction;
import org.eigenbridge.solvers.problem.AffineMap;
import org.eigenbridge.solvers.problem.Candidate;
import org.eigenbridge.solvers.problem.Constraint;
import org.eigenbridge.solvers.problem.Dual;
import org.eigenbridge.solvers.problem.LinearMap;
import org.eigenbridge.solvers.problem.Objective;
import org.eigenbridge.solvers.problem.Problem;
import org.eigenbridge.solvers.problem.Scaling;
import org.eigenbridge.solvers.problem.SparsePattern;
import org.eigenbridge.solvers.verify.Standard;
import org.eigenbridge.solvers.verify.Status;
import org.eigenbridge.solvers.verify.Verdict;
import org.eigenbridge.solvers.verify.Verifier;

/** Refines a direction along which the objective may fall without end. */
final class RaySearch {
  /** The violation from which a ray is worth refining, relative to its descent. */
  private static final double PROMISING = 1e-6;

  /** Of its diagonal: a sparse LMI with this margin will be proved definite. */
  private static final double CLEAR_MARGIN = 1e-10;

  private final Verifier verifier;
  private final Problem problem;
  private final Scaling scaling;

  RaySearch(Verifier verifier, Scaling known) {
    this.verifier = verifier;
    problem = verifier.problem().recession();
    scaling = problem.equals(verifier.problem()) ? known : Scaling.of(problem);
  }

  Finding from(Candidate.Ray ray) {
    double[] direction = ray.direction();
    double descent = -scaling.objective() * problem.slope(direction);
    double size =
        Vectors.sum(
            Vectors.of(direction.length, k -> Math.abs(direction[k]) / scaling.variables()[k]));
    if (!(descent > Verifier.ROUND_OFF * size)) {
      return Finding.useless(ray);
    }
    double residual = 0;
    // A sparse LMI that grows in every direction needs no refinement, which would be dense.
    List<Integer> chosen = new ArrayList<>();
    for (int k = 0; k < problem.constraints().size(); k++) {
      Optional<SparseSymmetric> sparse = sparseChange(k, direction);
      double violation = violation(k, direction, sparse);
      residual = Math.max(residual, violation);
      if (sparse.isEmpty() || violation > 0) {
        chosen.add(k);
      }
    }
    if (!(residual <= PROMISING * descent)) {
      return Finding.useless(ray);
    }
    double[] guide =
        problem.objective() instanceof Objective.Linear
            ? Vectors.times(-1, problem.cost())
            : Vectors.of(direction.length, k -> direction[k] / Math.pow(scaling.variables()[k], 2));
    // A large iterate that serves as a ray is also off by the constants, which are about 1.
    double noise =
        Math.max(
            Refinement.LEAST_TELLING_NOISE,
            Math.max(residual, size > 1 / PROMISING ? 1 : 0) / size);
    Optional<Verdict> sound =
        chosen.isEmpty()
            ? judged(List.of(Dual.of(Matrix.vector(direction))), chosen)
            : new Proofs(problem, scaling)
                .ofRay(direction, chosen, guide, noise)
                .proof(refined -> judged(refined, chosen));
    return sound
        .filter(
            verdict ->
                verdict.error() <= Standard.EXACT.residual()
                    || !RoundedData.canFakeRay(problem, scaling))
        .map(verdict -> new Finding(verifier.withPoint(verdict, ray.x()), true, verdict.error()))
        .orElseGet(() -> Finding.stalled(ray, 0));
  }

  /** The elements are the direction, and then its changes of the chosen constraints. */
  private Optional<Verdict> judged(List<Dual> elements, List<Integer> chosen) {
    Map<Integer, Dual> changes = new HashMap<>();
    IntStream.range(0, chosen.size()).forEach(k -> changes.put(chosen.get(k), elements.get(k + 1)));
    return Optional.of(verifier.checkRay(elements.get(0).matrix(), changes))
        .filter(verdict -> verdict.status() != Status.FAILED);
  }

  private Optional<SparseSymmetric> sparseChange(int index, double[] direction) {
    return problem.constraints().get(index).function() instanceof AffineFunction function
            && !problem.staysAlongRays(index)
        ? SparsePattern.factorable(function.withConstant(new Matrix(0, 0)))
            .map(found -> found.value(direction))
        : Optional.empty();
  }

  /** In natural units. A sparse LMI has none only if it is definite by more than round-off. */
  private double violation(int index, double[] direction, Optional<SparseSymmetric> sparse) {
    Constraint constraint = problem.constraints().get(index);
    AffineMap function = constraint.function();
    double[] units =
        Vectors.map(scaling.rows(index), d -> function instanceof LinearMap ? 1 / d : 1 / (d * d));
    if (sparse.isPresent()) {
      double[] blur = Vectors.times(-CLEAR_MARGIN, sparse.get().diagonal());
      return Shortfall.along(
              units, share -> sparse.get().isDefiniteWith(1, Vectors.plus(blur, share, units)))
          .share();
    }
    Matrix change = function.linear(direction);
    return problem.staysAlongRays(index)
        ? scaling.scaledValue(index, function, change).maxAbs()
        : Cone.of(constraint).shortfall(change, new double[units.length], units).share();
  }
}

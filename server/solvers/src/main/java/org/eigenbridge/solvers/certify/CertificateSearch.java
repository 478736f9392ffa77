package org.eigenbridge.solvers.certify;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.eigenbridge.solvers.linalg.Vectors;
import org.eigenbridge.solvers.problem.AffineMap;
import org.eigenbridge.solvers.problem.Candidate;
import org.eigenbridge.solvers.problem.Constraint;
import org.eigenbridge.solvers.problem.Dual;
import org.eigenbridge.solvers.problem.LinearMap;
import org.eigenbridge.solvers.problem.Problem;
import org.eigenbridge.solvers.problem.SampledGram;
import org.eigenbridge.solvers.problem.Scaling;
import org.eigenbridge.solvers.verify.ExposedFace;
import org.eigenbridge.solvers.verify.Verdict;
import org.eigenbridge.solvers.verify.Verifier;

/** Refines what may be a certificate, and hands the outcome to the verifier. */
public record CertificateSearch(Verifier verifier, Scaling scaling) {
  /** The residual from which a certificate is worth refining, relative to what it claims. */
  private static final double PROMISING = 1e-6;

  /** The share of a bound that making it exact may cost. */
  private static final double BOUND_LOSS = 1e-3;

  private Problem domain() {
    return verifier.problem().domain();
  }

  Finding ofInfeasibility(List<Dual> given) {
    // Squares rule out no x.
    List<Dual> duals =
        IntStream.range(0, given.size())
            .mapToObj(
                k ->
                    verifier.problem().constraints().get(k) instanceof Constraint.Squares
                        ? given.get(k).times(0)
                        : given.get(k))
            .toList();
    Sum sum = sumOf(duals);
    Proofs proofs = new Proofs(domain(), scaling);
    List<Refinement> attempts = new ArrayList<>();
    if (sum.deficit > Verifier.ROUND_OFF * sum.size && sum.residual <= PROMISING * sum.deficit) {
      attempts.add(proofs.ofInfeasibility(duals, sum.residual / sum.size));
    }
    if (sum.strictWeight > 0 && sum.offset() <= PROMISING * sum.strictWeight) {
      attempts.add(proofs.ofNoStrictPoint(duals, sum.offset() / sum.size));
    }
    for (Refinement attempt : attempts) {
      Optional<Verdict> proved =
          attempt.proof(
              refined ->
                  Optional.of(verifier.checkInfeasibility(refined))
                      .filter(verdict -> verdict.status().isFirm()));
      if (proved.isPresent()) {
        Verdict verdict = proved.get();
        return new Finding(
            verdict.about(verdict.candidate().withDuals(refined -> inFormOf(duals, refined))),
            true,
            verdict.error());
      }
    }
    Candidate candidate = new Candidate.Infeasibility(duals);
    return attempts.isEmpty()
        ? Finding.useless(candidate)
        : Finding.stalled(candidate, leastSolution(duals));
  }

  /** Factors are multiplied out, unless the given duals were narrow ones on a sparse LMI. */
  private List<Dual> inFormOf(List<Dual> given, List<Dual> refined) {
    List<Constraint> constraints = verifier.problem().constraints();
    return IntStream.range(0, given.size())
        .mapToObj(
            k ->
                SampledGram.suits(constraints.get(k).function(), given.get(k))
                    ? refined.get(k).rounded()
                    : Dual.of(refined.get(k).dense().rounded()))
        .toList();
  }

  /**
   * The duals next to these with sum <Z_k, F_k(x)> = 0 for every x, if there seem to be any.
   * Rounded data leave them a residual, so they are refined only as far as they go.
   */
  public Optional<List<Dual>> exposing(List<Dual> duals) {
    Sum sum = sumOf(duals);
    Refinement refinement =
        new Proofs(domain(), scaling).ofNoStrictPoint(duals, sum.offset() / sum.size);
    Function<List<Dual>, Optional<List<Dual>>> judge =
        refined ->
            Optional.of(inFormOf(duals, refined))
                .filter(found -> ExposedFace.of(domain(), List.of(found)).isPresent());
    return refinement.proof(judge).or(() -> refinement.closest().flatMap(judge));
  }

  /** A bound on a linear objective that no size of x can undercut, from duals next to these. */
  public OptionalDouble exactBound(List<Dual> duals, double noise) {
    Problem problem = verifier.problem();
    if (duals.size() != problem.constraints().size() || !(noise < BOUND_LOSS)) {
      return OptionalDouble.empty();
    }
    double given = problem.costConstant() + sumOf(duals).deficit / scaling.objective();
    return new Proofs(problem, scaling)
            .ofBound(duals, noise)
            .proof(
                refined ->
                    verifier.exactBound(refined).stream()
                        .filter(bound -> bound >= given - BOUND_LOSS * Math.abs(given))
                        .boxed()
                        .findFirst())
            .stream()
            .mapToDouble(bound -> bound)
            .findFirst();
  }

  /** The constant and the slope of sum <Z_k, F_k(x)>, and the duals' traces, in natural units. */
  private record Sum(double deficit, double residual, double size, double strictWeight) {
    double offset() {
      return Math.max(residual, Math.abs(deficit));
    }
  }

  private Sum sumOf(List<Dual> duals) {
    Problem problem = domain();
    double[] slope = new double[problem.variableCount()];
    double constant = 0;
    double size = 0;
    double strictWeight = 0;
    for (int k = 0; k < duals.size(); k++) {
      Constraint constraint = problem.constraints().get(k);
      Dual dual = duals.get(k);
      dual.addAdjoint(1, constraint.function(), slope);
      constant += dual.constantDot(constraint.function());
      double[] factors = scaling.rows(k);
      double trace =
          Vectors.sum(
              Vectors.of(
                  factors.length,
                  i ->
                      constraint.function() instanceof LinearMap
                          ? Math.abs(dual.get(i, 0)) / factors[i]
                          : Math.abs(dual.get(i, i)) / (factors[i] * factors[i])));
      size += trace;
      strictWeight += constraint.isStrict() ? trace : 0;
    }
    double unit = scaling.objective();
    return new Sum(
        -unit * constant,
        Vectors.maxAbs(scaling.scaledGradient(slope)),
        unit * size,
        unit * strictWeight);
  }

  /** The entry that any solution must reach, by these duals; 0 if they say nothing of it. */
  private double leastSolution(List<Dual> duals) {
    double[] slope = new double[verifier.problem().variableCount()];
    double[] terms = new double[slope.length];
    for (int k = 0; k < duals.size(); k++) {
      AffineMap function = verifier.problem().constraints().get(k).function();
      Dual dual = duals.get(k);
      dual.addAdjoint(1, function, slope);
      new Dual(dual.form(), dual.matrix().map(Math::abs))
          .addAdjoint(1, function.mapMagnitudes(datum -> datum), terms);
    }
    double deficit = sumOf(duals).deficit / scaling.objective();
    return deficit > 0
        ? deficit
            / (Vectors.sum(Vectors.map(slope, Math::abs)) + Vectors.EPSILON * Vectors.sum(terms))
        : 0;
  }
}

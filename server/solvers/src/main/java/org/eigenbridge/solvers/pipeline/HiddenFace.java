package org.eigenbridge.solvers.pipeline;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.eigenbridge.solvers.certify.CertificateSearch;
import org.eigenbridge.solvers.certify.Certifier;
import org.eigenbridge.solvers.cones.ConicForm;
import org.eigenbridge.solvers.interior.InteriorPoint;
import org.eigenbridge.solvers.interior.Start;
import org.eigenbridge.solvers.kkt.NewtonLayout;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.problem.AffineFunction;
import org.eigenbridge.solvers.problem.Candidate;
import org.eigenbridge.solvers.problem.Constraint;
import org.eigenbridge.solvers.problem.Dual;
import org.eigenbridge.solvers.problem.LinearMap;
import org.eigenbridge.solvers.problem.Objective;
import org.eigenbridge.solvers.problem.Problem;
import org.eigenbridge.solvers.problem.Scaling;
import org.eigenbridge.solvers.progress.Run;
import org.eigenbridge.solvers.progress.Step;
import org.eigenbridge.solvers.verify.Verifier;

/** Looks for an exposing dual, which is a proof that the constraints cannot hold strictly. */
final class HiddenFace implements Run {
  private final Problem problem;
  private final Problem strict;
  private final Scaling scaling;
  private final Run outer;
  private Optional<List<Dual>> found = Optional.empty();
  private int steps;

  private HiddenFace(Problem problem, Run outer) {
    this.problem = problem.domain();
    this.outer = outer;
    strict =
        new Problem(
                problem.variableCount(),
                new Objective.Feasibility(),
                this.problem.constraints().stream().map(HiddenFace::madeStrict).toList())
            .withData(Problem.Data.of(problem));
    scaling = Scaling.of(strict);
  }

  /** For a problem without equalities. The steps of the search are not reported. */
  static Optional<List<Dual>> exposingDuals(Problem problem, Run outer) {
    HiddenFace search = new HiddenFace(problem, outer);
    new InteriorPoint(
            search.strict,
            search.scaling,
            NewtonLayout.of(ConicForm.couplings(search.strict)),
            Start.cold(),
            search)
        .solve();
    return search.found;
  }

  private static Constraint madeStrict(Constraint constraint) {
    return constraint.joinsEntries()
        ? constraint
        : new Constraint.MatrixInequality(
            constraint.label(),
            constraint.function() instanceof LinearMap rows
                ? rows.asDiagonal()
                : (AffineFunction) constraint.function(),
            true);
  }

  @Override
  public double tol() {
    return outer.tol();
  }

  @Override
  public boolean proceed(Step step, int limit) {
    return ++steps < limit && !isInterrupted();
  }

  @Override
  public boolean isInterrupted() {
    return outer.isInterrupted();
  }

  @Override
  public boolean settles(Candidate candidate) {
    if (!(candidate instanceof Candidate.Infeasibility proof)) {
      return found.isPresent() || new Certifier(strict, scaling, tol()).check(candidate).settled();
    }
    found =
        new CertificateSearch(new Verifier(strict, tol()), scaling)
            .exposing(proof.duals())
            .map(this::inGivenShape);
    return found.isPresent();
  }

  private List<Dual> inGivenShape(List<Dual> duals) {
    return IntStream.range(0, duals.size())
        .mapToObj(
            k ->
                problem.constraints().get(k) instanceof Constraint.Entrywise
                    ? Dual.of(Matrix.vector(duals.get(k).matrix().diagonalEntries()))
                    : duals.get(k))
        .toList();
  }
}

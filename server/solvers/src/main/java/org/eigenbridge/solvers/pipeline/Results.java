package org.eigenbridge.solvers.pipeline;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.eigenbridge.solvers.certify.Faces;
import org.eigenbridge.solvers.certify.Finding;
import org.eigenbridge.solvers.linalg.Eigen;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.linalg.Vectors;
import org.eigenbridge.solvers.problem.Candidate;
import org.eigenbridge.solvers.problem.Constraint;
import org.eigenbridge.solvers.problem.Dual;
import org.eigenbridge.solvers.problem.Objective;
import org.eigenbridge.solvers.problem.Problem;
import org.eigenbridge.solvers.verify.Margin;
import org.eigenbridge.solvers.verify.Status;

/** Turns the end of a solve into the user's result. */
final class Results {

  private final Inquiry inquiry;
  private final Problem problem;
  private final List<Dual> duals = new ArrayList<>();
  private final List<Matrix> multipliers = new ArrayList<>();

  private Results(Inquiry inquiry) {
    this.inquiry = inquiry;
    this.problem = inquiry.problem();
  }

  static Result of(Inquiry inquiry) {
    return new Results(inquiry).build();
  }

  private Result build() {
    Optional<Finding> usable =
        inquiry
            .conclusion()
            .filter(
                finding ->
                    finding.status().isFirm() || finding.candidate() instanceof Candidate.Point);
    Explanation explanation = new Explanation(inquiry);
    if (usable.isEmpty()) {
      Status status =
          inquiry.session().isStopped()
              ? inquiry.session().stop().status()
              : inquiry.stalled().isPresent() ? Status.INACCURATE : Status.FAILED;
      return new Result(
          status,
          explanation.withoutPoint(),
          Double.NaN,
          Double.NaN,
          Double.NaN,
          new double[0],
          duals,
          multipliers,
          Optional.empty(),
          new double[0],
          0,
          inquiry.session().methods(),
          inquiry.session().iterations(),
          inquiry.session().seconds(),
          explanation.likely(usable));
    }
    Finding finding = usable.get();
    double[] x = {};
    double[] margins = {};
    int multiplicity = 0;
    Optional<Dual> objectiveDual = Optional.empty();
    if (finding.candidate() instanceof Candidate.Point point) {
      x = point.x();
      Problem local = problem.isConvex() ? problem : problem.expandedAt(x);
      double[] at = problem.isConvex() ? x : new double[x.length];
      margins = margins(local, at);
      multiplicity = multiplicity(local.objective(), at, finding.error());
      objectiveDual = point.objectiveDual();
      sort(new Faces(problem, inquiry.scaling()).nearestToCones(point.duals(), point.exposing()));
    } else if (finding.candidate() instanceof Candidate.Infeasibility proof) {
      sort(proof.duals());
    } else {
      x = ((Candidate.Ray) finding.candidate()).direction();
    }
    Objective objective = problem.objective();
    return new Result(
        finding.status().isFirm() ? finding.status() : inquiry.session().stop().status(),
        explanation.of(finding),
        objective.forUser(finding.objective()),
        objective.forUser(finding.verdict().bound()),
        finding.error(),
        x,
        duals,
        multipliers,
        objectiveDual,
        margins,
        multiplicity,
        inquiry.session().methods(),
        inquiry.session().iterations(),
        inquiry.session().seconds(),
        explanation.likely(usable));
  }

  /** Separates the duals of matrix inequalities from the other multipliers. */
  private void sort(List<Dual> all) {
    for (int k = 0; k < all.size(); k++) {
      if (problem.constraints().get(k).joinsEntries()) {
        multipliers.add(all.get(k).matrix());
      } else if (!(problem.constraints().get(k) instanceof Constraint.Entrywise entrywise)) {
        duals.add(all.get(k));

      } else if (entrywise.kind() == Constraint.Entrywise.Kind.DIAGONAL_BLOCK) {
        duals.add(new Dual(Dual.Form.DIAGONAL, all.get(k).matrix()));
      } else {
        multipliers.add(
            new Matrix(entrywise.rows(), entrywise.columns(), all.get(k).matrix().data()));
      }
    }
  }

  private double[] margins(Problem local, double[] x) {
    return local.constraints().stream()
        .filter(
            one ->
                one instanceof Constraint.MatrixInequality
                    || (one instanceof Constraint.Entrywise rows
                        && rows.kind() == Constraint.Entrywise.Kind.DIAGONAL_BLOCK))
        .mapToDouble(one -> Margin.of(one, x, inquiry.options().tol()))
        .toArray();
  }

  /** At accuracy e, eigenvalues that coincide at the optimum can still be sqrt(e) apart. */
  private int multiplicity(Objective objective, double[] x, double error) {
    if (!(objective instanceof Objective.Spectral spectral)) {
      return 0;
    }
    double[] values = Eigen.valuesOf(spectral.function().value(x));
    double width =
        Math.sqrt(Math.min(Math.max(error, 1e-14), 1e-6))
            * Math.max(Vectors.maxAbs(values), 1 / inquiry.scaling().objective());
    boolean radius = spectral instanceof Objective.SpectralRadius;
    double edge =
        spectral instanceof Objective.EigenvalueSum sum
            ? values[sum.count() - 1]
            : spectral.valueOf(values);
    return (int)
        Arrays.stream(values)
            .filter(value -> Math.abs((radius ? Math.abs(value) : value) - edge) <= width)
            .count();
  }
}

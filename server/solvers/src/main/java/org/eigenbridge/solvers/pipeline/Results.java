package org.eigenbridge.solvers.pipeline;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.eigenbridge.solvers.linalg.Eigen;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.linalg.Vectors;
import org.eigenbridge.solvers.problem.Candidate;
import org.eigenbridge.solvers.problem.Constraint;
import org.eigenbridge.solvers.problem.Dual;
import org.eigenbridge.solvers.problem.Objective;
import org.eigenbridge.solvers.problem.Problem;
import org.eigenbridge.solvers.progress.Method;
import org.eigenbridge.solvers.verify.Blame;
import org.eigenbridge.solvers.verify.ConstraintValue;
import org.eigenbridge.solvers.verify.Status;
import org.eigenbridge.solvers.verify.Verdict;

/** Turns the end of a solve into the user's result. */
final class Results {
  /** A point with a smaller error says more than a certificate that stalled. */
  private static final double CLOSE = 1e-4;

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
    Optional<Verdict> usable =
        inquiry
            .best()
            .filter(
                verdict ->
                    verdict.status().isFirm() || verdict.candidate() instanceof Candidate.Point);
    if (usable.isEmpty()) {
      Status status =
          inquiry.session().isStopped()
              ? inquiry.session().stop().status()
              : inquiry.stalled().isPresent() ? Status.INACCURATE : Status.FAILED;
      String message =
          inquiry.session().stop().reason()
              + (inquiry.best().isPresent()
                  ? "; the problem is unbounded or infeasible"
                  : ", with no usable point")
              + doubt();
      return new Result(
          status,
          message,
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
          inquiry.session().seconds());
    }
    Verdict verdict = usable.get();
    double[] x = {};
    double[] margins = {};
    int multiplicity = 0;
    Optional<Dual> objectiveDual = Optional.empty();
    if (verdict.candidate() instanceof Candidate.Point point) {
      x = point.x();
      Problem local = problem.isConvex() ? problem : problem.expandedAt(x);
      double[] at = problem.isConvex() ? x : new double[x.length];
      margins = margins(local, at);
      multiplicity = multiplicity(local.objective(), at, verdict.error());
      objectiveDual = point.objectiveDual();
      sort(point.duals());
    } else if (verdict.candidate() instanceof Candidate.Infeasibility proof) {
      sort(proof.duals());
    } else {
      x = ((Candidate.Ray) verdict.candidate()).direction();
    }
    Objective objective = problem.objective();
    return new Result(
        verdict.status().isFirm() ? verdict.status() : inquiry.session().stop().status(),
        message(verdict)
            + (verdict.candidate() instanceof Candidate.Point point && !point.exposing().isEmpty()
                ? "; the constraints have no interior, and the duals are semidefinite on their face"
                : "")
            + (inquiry.seemsUnattained() && verdict.candidate() instanceof Candidate.Point
                ? "; the infimum appears not to be attained: x grows without bound as the gap closes"
                : "")
            + (inquiry.options().method() == Method.AUTO && !inquiry.session().methods().isEmpty()
                ? "; auto chose " + inquiry.session().methods().replace("+", ", then ")
                : ""),
        objective.forUser(verdict.objective()),
        objective.forUser(verdict.bound()),
        verdict.error(),
        x,
        duals,
        multipliers,
        objectiveDual,
        margins,
        multiplicity,
        inquiry.session().methods(),
        inquiry.session().iterations(),
        inquiry.session().seconds());
  }

  private String message(Verdict verdict) {
    double tol = inquiry.options().tol();
    if (!problem.isConvex() && !verdict.status().isFirm() && verdict.distance() > 0) {
      return inquiry.session().stop().reason()
          + "; no feasible point was found, though one may exist: try another x0, or more starts";
    }
    return switch (verdict.status()) {
      case OPTIMAL ->
          String.format(Locale.ROOT, "error %.1e is within tol = %.1e", verdict.error(), tol);
      case STATIONARY ->
          String.format(
              Locale.ROOT,
              "the first-order conditions hold to %.1e, within tol = %.1e",
              verdict.error(),
              tol);
      case FEASIBLE ->
          "x satisfies every constraint"
              + (inquiry.options().target().isPresent() ? " and beats target" : "");
      case INFEASIBLE ->
          "the duals show that no x satisfies "
              + Blame.of(
                  problem,
                  inquiry.scaling(),
                  ((Candidate.Infeasibility) verdict.candidate()).duals())
              + rounding(verdict);
      case UNBOUNDED -> "the objective improves without end along the ray in x" + rounding(verdict);
      default ->
          inquiry.session().stop().reason()
              + (verdict.error() > tol
                  ? String.format(
                      Locale.ROOT, "; error %.1e is above tol = %.1e", verdict.error(), tol)
                  : "; a strict inequality does not hold by more than round-off")
              + (verdict.error() > CLOSE || verdict.error() <= tol ? doubt() : "");
    };
  }

  private static String rounding(Verdict certificate) {
    return certificate.leansOnRounding()
        ? ", for data that agree with yours to "
            + (int) Math.min(16, -Math.log10(certificate.error()))
            + " digits"
        : "";
  }

  private String doubt() {
    return inquiry
        .stalled()
        .map(
            stalled ->
                (stalled.candidate() instanceof Candidate.Ray
                        ? "; the problem looks unbounded, but it may have a very large optimum"
                        : "; the problem looks infeasible, but it may have a solution"
                            + (stalled.bound() > 1
                                ? String.format(
                                    Locale.ROOT, " larger than %.0e", stalled.bound() / 2)
                                : " that is very badly conditioned"))
                    + ": a balanced state space, or units that bring the data near 1, usually help")
        .orElse("");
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

  private static double[] margins(Problem problem, double[] x) {
    List<Double> margins = new ArrayList<>();
    for (Constraint constraint : problem.constraints()) {
      if (constraint instanceof Constraint.MatrixInequality) {
        margins.add(ConstraintValue.margin(constraint, x));
      } else if (constraint instanceof Constraint.Entrywise entrywise
          && entrywise.kind() == Constraint.Entrywise.Kind.DIAGONAL_BLOCK) {
        margins.add(Vectors.min(constraint.function().value(x).data()));
      }
    }
    return Vectors.of(margins.size(), margins::get);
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

package org.eigenbridge.solvers.pipeline;

import java.util.Locale;
import java.util.Optional;
import org.eigenbridge.solvers.certify.Finding;
import org.eigenbridge.solvers.problem.Candidate;
import org.eigenbridge.solvers.problem.Constraint;
import org.eigenbridge.solvers.problem.Objective;
import org.eigenbridge.solvers.progress.Method;
import org.eigenbridge.solvers.verify.Residuals;
import org.eigenbridge.solvers.verify.Standard;
import org.eigenbridge.solvers.verify.Status;

/** Says in words what a solve has found, and no more. */
record Explanation(Inquiry inquiry) {
  /** A point with a smaller error says more than a certificate that stalled. */
  private static final double CLOSE = 1e-4;

  String withoutPoint() {
    return inquiry.session().stop().reason()
        + (inquiry.ray().isPresent()
            ? "; the problem is unbounded or infeasible"
            : ", with no usable point")
        + doubt(Optional.empty());
  }

  String of(Finding finding) {
    boolean point = finding.candidate() instanceof Candidate.Point;
    return claim(finding)
        + (finding.doubted()
            ? "; the duals have no feasible neighbour that could be found, so a far lower point is not ruled out"
            : "")
        + (finding.candidate() instanceof Candidate.Point own && !own.exposing().isEmpty()
            ? "; the constraints have no interior, and the duals are semidefinite on their face"
            : "")
        + (point && inquiry.seemsUnattained()
            ? "; the infimum appears not to be attained: x grows without bound as the gap closes"
            : "")
        + (inquiry.options().method() == Method.AUTO && !inquiry.session().methods().isEmpty()
            ? "; auto chose " + inquiry.session().methods().replace("+", ", then ")
            : "");
  }

  private String claim(Finding finding) {
    double tol = inquiry.options().tol();
    double error = finding.error();
    Residuals residuals = finding.verdict().residuals();
    return switch (finding.status()) {
      case OPTIMAL ->
          String.format(Locale.ROOT, "error %.1e is within tol = %.1e", error, tol)
              + (residuals.gap().isAroundZero() ? "; the optimum is 0 to that accuracy" : "");
      case STATIONARY ->
          String.format(
              Locale.ROOT,
              "the first-order conditions hold to %.1e, within tol = %.1e",
              error,
              tol);
      case FEASIBLE ->
          String.format(Locale.ROOT, "x meets the constraints within tol = %.1e", tol)
              + (inquiry.options().target().isPresent() ? " and beats target" : "");
      case INFEASIBLE ->
          "the duals show that no x satisfies "
              + Blame.of(inquiry.problem(), ((Candidate.Infeasibility) finding.candidate()).duals())
              + standard(error);
      case UNBOUNDED -> "the objective improves without end along the ray in x" + standard(error);
      default ->
          inquiry.session().stop().reason() + shortcoming(finding) + doubt(Optional.of(finding));
    };
  }

  private String shortcoming(Finding finding) {
    double tol = inquiry.options().tol();
    if (!inquiry.problem().isConvex() && finding.distance() > 0) {
      return "; no feasible point was found, though one may exist: try another x0, or more starts";
    }
    return finding.error() > tol
        ? String.format(Locale.ROOT, "; error %.1e is above tol = %.1e", finding.error(), tol)
        : "; a strict inequality does not hold by more than round-off";
  }

  private static String standard(double error) {
    return error > Standard.EXACT.residual()
        ? ", for data that agree with yours to "
            + (int) Math.min(16, -Math.log10(error))
            + " digits"
        : "";
  }

  /** What the problem looks like, by a certificate that is incomplete. */
  Optional<Status> likely(Optional<Finding> shown) {
    // With exponentials a huge solution is nothing unusual.
    if (inquiry.problem().constraints().stream()
        .anyMatch(Constraint.Exponential.class::isInstance)) {
      return Optional.empty();
    }
    return shown.isEmpty() && inquiry.ray().isPresent()
        ? Optional.of(Status.UNBOUNDED)
        : suspicion(shown)
            .map(
                stalled ->
                    stalled.candidate() instanceof Candidate.Ray
                        ? Status.UNBOUNDED
                        : Status.INFEASIBLE);
  }

  /** A certificate that stalled, unless the point that is shown speaks against it. */
  private Optional<Finding> suspicion(Optional<Finding> shown) {
    return inquiry
        .stalled()
        .filter(stalled -> shown.filter(point -> speaksAgainst(point, stalled)).isEmpty());
  }

  private boolean speaksAgainst(Finding point, Finding stalled) {
    Residuals residuals = point.verdict().residuals();
    boolean hasObjective = !(inquiry.problem().objective() instanceof Objective.Feasibility);
    return point.status().isFirm()
        || (residuals.strict()
            && ((hasObjective && point.error() <= CLOSE)
                || (stalled.candidate() instanceof Candidate.Infeasibility
                    && residuals.primal() == 0)));
  }

  private String doubt(Optional<Finding> shown) {
    return suspicion(shown)
        .map(
            stalled ->
                (stalled.candidate() instanceof Candidate.Ray
                        ? "; the problem looks unbounded, but it may have a very large optimum"
                        : "; the problem looks infeasible, but it may have a solution"
                            + (stalled.leastSolution() > 1
                                ? String.format(
                                    Locale.ROOT, " larger than %.0e", stalled.leastSolution() / 2)
                                : " that is very badly conditioned"))
                    + ": a balanced state space, or units that bring the data near 1, usually help")
        .orElse("");
  }
}

package org.eigenbridge.solvers.pipeline;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.eigenbridge.solvers.certify.Certifier;
import org.eigenbridge.solvers.certify.Finding;
import org.eigenbridge.solvers.problem.Candidate;
import org.eigenbridge.solvers.problem.Objective;
import org.eigenbridge.solvers.problem.Problem;
import org.eigenbridge.solvers.problem.Scaling;
import org.eigenbridge.solvers.progress.Method;
import org.eigenbridge.solvers.progress.Run;
import org.eigenbridge.solvers.progress.Step;
import org.eigenbridge.solvers.verify.Status;

/** One problem under a session: has the candidates of its methods judged, and keeps the best. */
final class Inquiry {
  /** A point whose objective is off by this share is worse than any that has it right. */
  private static final double REFUTING = 1e-5;

  private final Problem problem;
  private final Session session;
  private final Scaling scaling;
  private final Certifier certifier;
  private final UnattainedInfimum infimum;
  private final Optional<StrictMargin> margin;
  private final Phases phases = new Phases();
  private Finding best;
  private double[] latest = {};
  private boolean handedIn;
  private Finding stalled;
  private Finding believed;

  /** The objective of a feasible point that has refuted a finding. */
  private double reached = Double.POSITIVE_INFINITY;

  Inquiry(Problem problem, Session session) {
    this.problem = problem;
    this.session = session;
    this.scaling =
        problem.isConvex()
            ? phases.timed(Phases.Phase.SCALING, () -> Scaling.of(problem))
            : Scaling.identity(problem);
    this.infimum = new UnattainedInfimum(scaling);
    this.margin =
        StrictMargin.suits(problem)
            ? Optional.of(new StrictMargin(options().tol()))
            : Optional.empty();
    this.certifier = new Certifier(problem, scaling, options().tol());
  }

  Problem problem() {
    return problem;
  }

  Options options() {
    return session.options();
  }

  Scaling scaling() {
    return scaling;
  }

  Phases phases() {
    return phases;
  }

  void note(String text) {
    session.note(text);
  }

  /** A ray that has been accepted, and lacks only a feasible point. */
  Optional<Candidate.Ray> ray() {
    return best()
        .map(Finding::candidate)
        .filter(Candidate.Ray.class::isInstance)
        .map(Candidate.Ray.class::cast);
  }

  /**
   * Takes the verifier's verdict of infeasibility on the same constraints without the objective.
   */
  void adopt(Finding finding) {
    kept(finding);
  }

  /** Offers that ray a point. */
  void completeRay(double[] x) {
    kept(certifier.withPoint(best, x));
  }

  /** Takes note of a point whose objective is right, whatever rounding has made of its error. */
  void believe(Finding finding) {
    believed = finding;
  }

  /** Whether the iterates show an infimum that is not attained. */
  boolean seemsUnattained() {
    return infimum.isSeen();
  }

  /** Runs a method unless the solve is over. If it breaks down, its earlier candidates stand. */
  void run(Method method, Consumer<Run> body) {
    if (!isOver()) {
      runRegardless(method, this::settles, body);
    }
  }

  /** Runs a method whose candidates go to another judge. */
  void runRegardless(Method method, Predicate<Candidate> judge, Consumer<Run> body) {
    try {
      session.run(method, new Listener(method, judge), body);
    } catch (OutOfMemoryError full) {
      if (best == null) {
        throw full;
      }
      session.end(
          new Session.Stop(
              Status.INACCURATE, method.label() + " ran out of memory, which Java's -Xmx limits"));
    }
  }

  boolean settles(Candidate candidate) {
    return check(candidate).settled();
  }

  /** Verifies a candidate, and keeps it if it is the best so far. */
  Finding check(Candidate candidate) {
    handedIn = true;
    return phases.timed(
        Phases.Phase.CHECKS, () -> session.deadline().sparing(() -> checkWithMargin(candidate)));
  }

  private Finding checkWithMargin(Candidate candidate) {
    Finding finding = kept(certifier.check(candidate));

    for (Candidate.Point inner : margin.map(way -> way.from(finding)).orElse(List.of())) {
      Finding other = kept(certifier.check(inner));
      if (other.settled()) {
        return other;
      }
    }
    return finding;
  }

  /** After the deadline has unwound a method, whose last point may not have been handed in. */
  void endMidStep() {
    session.end(Session.Stop.at(session.deadline()));
    if (latest.length > 0 && !handedIn && !isFirm()) {
      check(new Candidate.Point(latest, List.of()));
    }
  }

  /** The last point that a method has reported, or an empty one. */
  double[] latest() {
    return latest;
  }

  /** A feasible point below what the best finding allows shows that its duals misled. */
  private void seekRefutation(Step step) {
    if (best != null && step.x().length == problem.variableCount()) {
      certifier
          .refutation(best, step.x(), step.objective())
          .ifPresent(
              lower -> {
                best = lower;
                reached = lower.mostOptimum();
              });
    }
  }

  private Finding kept(Finding finding) {
    if (finding.leastOptimum(options().tol()) > reached) {
      return Finding.useless(finding.candidate());
    }
    if (finding.isStalled()
        && (stalled == null || finding.leastSolution() > stalled.leastSolution())) {
      stalled = finding;
    }
    if (finding.status() != Status.FAILED && (best == null || finding.isBetterThan(best))) {
      best = finding;
    }
    return finding;
  }

  private boolean reachesTarget(Step step) {
    double target = problem.objective().forUser(options().target().orElse(Double.NaN));
    Optional<Finding> below =
        step.objective() < target ? certifier.checkBelow(step.x(), target) : Optional.empty();
    below.ifPresent(finding -> best = finding);
    return below.isPresent();
  }

  Optional<Finding> best() {
    boolean refuted =
        believed != null
            && best.distance() > REFUTING / 10
            && !best.settled()
            && !best.status().isFirm()
            && Math.abs(best.objective() - believed.objective())
                > REFUTING * Math.abs(believed.objective());
    return Optional.ofNullable(refuted ? believed : best);
  }

  /** The best finding as the result shows it. */
  Optional<Finding> conclusion() {
    return best().map(certifier::withBound);
  }

  /** The certificate that said most, among those that could not be confirmed. */
  Optional<Finding> stalled() {
    return Optional.ofNullable(stalled);
  }

  boolean isFirm() {
    return best != null && best.status().isFirm();
  }

  boolean isDoubted() {
    return best != null && best.doubted();
  }

  boolean isOver() {
    return session.isStopped() || (best != null && best.settled());
  }

  Session session() {
    return session;
  }

  private final class Listener implements Session.Listener {
    private final Method method;
    private final Predicate<Candidate> judge;

    Listener(Method method, Predicate<Candidate> judge) {
      this.method = method;
      this.judge = judge;
    }

    @Override
    public boolean settles(Candidate candidate) {
      return judge.test(candidate);
    }

    @Override
    public boolean endsAt(Step step) {
      handedIn = false;
      latest = step.x().length == problem.variableCount() ? step.x() : latest;
      if (method == Method.INTERIOR_POINT
          && !(problem.objective() instanceof Objective.Feasibility)) {
        infimum.observe(step);
      }
      seekRefutation(step);
      return reachesTarget(step);
    }

    @Override
    public double forUser(double value) {
      return problem.objective().forUser(value);
    }
  }
}

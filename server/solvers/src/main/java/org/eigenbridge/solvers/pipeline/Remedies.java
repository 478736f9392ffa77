package org.eigenbridge.solvers.pipeline;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.eigenbridge.solvers.interior.Start;
import org.eigenbridge.solvers.problem.Candidate;
import org.eigenbridge.solvers.problem.Constraint;
import org.eigenbridge.solvers.problem.Objective;
import org.eigenbridge.solvers.progress.Method;
import org.eigenbridge.solvers.transform.Homogenisation;
import org.eigenbridge.solvers.transform.IdleDirections;
import org.eigenbridge.solvers.transform.RankOneFace;

/**
 * Runs the interior-point method on the first form of a plan, and then the remedies that its
 * outcome calls for. A problem that gives no trouble pays for none of them.
 */
final class Remedies {
  /** The distance from which the best point is near an optimum, so that one seems to exist. */
  private static final double CLOSE = 1e-3;

  private static final double TETHERED_REACH = 1e4;
  private static final double FAR_REACH = 1e8;

  private final Inquiry inquiry;
  private final ConicProgram whole;
  private final Deque<Form> forms;
  private final List<Remedy> table = table();
  private final int[] used = new int[table.size()];
  private Path path;

  /** The same, while it is a restatement of the user's own side that another method can use. */
  private Path primal;

  private boolean searched;
  private boolean reduced;
  private boolean homogenised;

  /**
   * One row of the table.
   *
   * @param times how often it may be applied
   */
  private record Remedy(String action, int times, BooleanSupplier applies, Runnable apply) {}

  Remedies(Inquiry inquiry, ConicProgram whole, Plan plan) {
    this.inquiry = inquiry;
    this.whole = whole;
    forms = new ArrayDeque<>(plan.forms());
  }

  /** The first row that applies is taken, and then the table is read again from the top. */
  private List<Remedy> table() {
    return List.of(
        new Remedy(
            "seeking a feasible point on its own, since there is a ray",
            1,
            () -> inquiry.ray().isPresent(),
            this::searchSeparately),
        new Remedy(
            "seeking a certificate on the homogeneous problem",
            1,
            () ->
                primal != null
                    && primal.equals(path)
                    && path.seemsInfeasible()
                    && looksInfeasible(),
            this::homogenise),
        new Remedy(
            "seeking a feasible point and a ray on their own",
            1,
            () -> primal != null && path != null && path.seemsHopeless() && hasObjective(),
            this::searchSeparately),
        new Remedy(
            "going on in a new basis",
            Integer.MAX_VALUE,
            () -> path != null && path.canChangeBasis(),
            () -> path.changeBasis()),
        new Remedy(
            "following a path on which x grows more slowly",
            1,
            () -> primal != null && hasObjective() && isClose() && Path.isCheap(primal.program()),
            () ->
                path =
                    new Path(
                        inquiry,
                        primal.program(),
                        TETHERED_REACH,
                        Set.of(Start.Habit.YIELDS, Start.Habit.TETHERED))),
        new Remedy(
            "seeking a certificate on the homogeneous problem",
            1,
            () -> !homogenised && !isClose() && looksInfeasible(),
            this::homogenise),
        new Remedy(
            "taking the next form", Integer.MAX_VALUE, this::hasNextForm, this::solveNextForm),
        new Remedy(
            "looking for a face that holds every feasible point",
            1,
            () -> !reduced && FacialReduction.isAffordable(whole.problem()),
            this::reduceFaces),
        new Remedy(
            "starting again from further out",
            1,
            () -> primal != null && !isClose() && !Path.isAffordable(primal.program()),
            () -> path = new Path(inquiry, primal.program(), FAR_REACH, Set.of())),
        new Remedy(
            "taking Newton steps on the active eigenvalues",
            1,
            () -> primal != null && Polishing.suits(inquiry, primal),
            () -> Polishing.run(inquiry, primal)),
        new Remedy(
            "seeking a feasible point and a ray on their own",
            1,
            () -> hasObjective() && !searched && (isStrict() || !(isClose() || isBeyondDouble())),
            this::searchSeparately));
  }

  void run() {
    inquiry.run(
        Method.INTERIOR_POINT,
        run ->
            IdleDirections.unconstrainedDescent(whole.problem())
                .ifPresent(whole.wrap(run)::settles));
    if (isOpen() && FacialReduction.isEvident(whole.problem())) {
      inquiry.note("presolve: an LMI has a zero on its diagonal, so it is restricted to a face");
      reduceFaces();
    }
    if (isOpen() && inquiry.ray().isEmpty()) {
      solveNextForm();
    }
    followTable();
    // Only a new basis shows whether the objective goes on falling behind a stuck dual residual.
    while (inquiry.isDoubted() && !inquiry.isOver() && path != null && path.canChangeBasis()) {
      inquiry.note(path.summary() + ": going on in a new basis, since no feasible duals are near");
      path.changeBasis();
      followTable();
    }
  }

  private void followTable() {

    for (int row = 0; row < table.size() && isOpen(); row++) {
      Remedy remedy = table.get(row);
      if (used[row] < remedy.times && remedy.applies.getAsBoolean()) {
        used[row]++;
        inquiry.note((path == null ? "open" : path.summary()) + ": " + remedy.action);
        remedy.apply.run();
        row = -1;
      }
    }
  }

  private boolean isOpen() {
    return !inquiry.isFirm()
        && !inquiry.session().isStopped()
        && !(searched && inquiry.ray().isPresent());
  }

  /** Whether the optimum is known, and so large that no point in double can come close to it. */
  private boolean isBeyondDouble() {
    return path != null && path.isSpent() && !isClose();
  }

  private boolean isClose() {
    return inquiry.best().filter(best -> best.distance() < CLOSE).isPresent();
  }

  private boolean hasObjective() {
    return !(whole.problem().objective() instanceof Objective.Feasibility);
  }

  private boolean isStrict() {
    return whole.problem().constraints().stream().anyMatch(Constraint::isStrict);
  }

  /** Running out of memory would lose the best point so far. */
  private boolean hasNextForm() {
    return !forms.isEmpty()
        && (!isClose() || primal == null || forms.peek().kind() == Form.Kind.GIVEN)
        && (inquiry.best().isEmpty() || forms.peek().bytes() <= inquiry.options().memoryLimit());
  }

  private void solveNextForm() {
    Form form = forms.remove();
    inquiry.note(
        "form: "
            + form.description()
            + (forms.isEmpty() ? "" : ", before " + forms.peek().description()));
    List<ConicProgram> built = new ArrayList<>();
    inquiry.run(Method.INTERIOR_POINT, run -> form.build().apply(whole, run).ifPresent(built::add));
    path = null;
    for (ConicProgram program : built) {
      ConicProgram onFace =
          RankOneFace.of(program.problem())
              .map(face -> program.restated(face.problem(), face))
              .orElse(program);
      path =
          new Path(
              inquiry,
              onFace,
              Start.USUAL_REACH,
              form.kind() == Form.Kind.KYP
                  ? Set.of()
                  : Set.of(Start.Habit.YIELDS, Start.Habit.IMPATIENT));
      primal = form.kind() == Form.Kind.KYP || form.kind() == Form.Kind.DUAL ? primal : path;
    }
  }

  private boolean looksInfeasible() {
    return inquiry
        .stalled()
        .filter(finding -> finding.candidate() instanceof Candidate.Infeasibility)
        .isPresent();
  }

  private void homogenise() {
    homogenised = true;
    ConicProgram program = primal == null ? whole : primal.program();
    Homogenisation homogeneous = new Homogenisation(program.problem());
    inquiry.run(
        Method.INTERIOR_POINT,
        run ->
            program
                .restated(homogeneous.problem(), homogeneous)
                .solve(Start.cold(), inquiry.options().memoryLimit(), run));
  }

  private void reduceFaces() {
    if (!reduced) {
      reduced = true;
      new FacialReduction(inquiry, whole).run();
    }
  }

  private void searchSeparately() {
    if (!searched) {
      searched = true;
      new SeparateSearches(inquiry)
          .run(!isClose() && (path == null || !path.equals(primal) || !path.lacksPoint()));
    }
  }
}

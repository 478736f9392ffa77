package org.eigenbridge.solvers.pipeline;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.eigenbridge.solvers.certify.Faces;
import org.eigenbridge.solvers.interior.Start;
import org.eigenbridge.solvers.problem.AffineFunction;
import org.eigenbridge.solvers.problem.Candidate;
import org.eigenbridge.solvers.problem.Constraint;
import org.eigenbridge.solvers.problem.Dual;
import org.eigenbridge.solvers.problem.Problem;
import org.eigenbridge.solvers.progress.Method;
import org.eigenbridge.solvers.progress.Run;
import org.eigenbridge.solvers.transform.ExposingDuals;
import org.eigenbridge.solvers.transform.Face;
import org.eigenbridge.solvers.transform.IdleDirections;
import org.eigenbridge.solvers.transform.Reduction;
import org.eigenbridge.solvers.transform.Substitution;
import org.eigenbridge.solvers.verify.ExposedFace;

/**
 * Removes equalities, idle directions and the parts of the cones that no feasible point reaches,
 * and solves what is left. Every candidate is mapped back and checked on the user's data.
 */
final class FacialReduction {
  private static final int MOST_ROUNDS = 8;

  /** The reductions treat the coefficients as dense, and may cost this many multiplications. */
  private static final double MOST_WORK = 5e9;

  private final Inquiry inquiry;

  /** Duals of the user's constraints, which prove the face that the program is restricted to. */
  private final List<List<Dual>> exposing = new ArrayList<>();

  private ConicProgram program;
  private boolean untried;

  FacialReduction(Inquiry inquiry, ConicProgram program) {
    this.inquiry = inquiry;
    this.program = program;
  }

  void run() {
    if (isOpen()) {
      inquiry.runRegardless(Method.INTERIOR_POINT, this::settles, this::reduceAndSolve);
    }
  }

  private boolean isOpen() {
    return !inquiry.isFirm() && !inquiry.isOver();
  }

  static boolean isAffordable(Problem problem) {
    double count = problem.variableCount();
    return problem.constraints().stream()
            .mapToDouble(one -> one.function().size())
            .map(order -> (count + 10) * order * order * (count + 4 * order))
            .sum()
        <= MOST_WORK;
  }

  /**
   * Whether the pattern alone shows that there is no interior, as a passivity LMI with D = 0 does.
   */
  static boolean isEvident(Problem problem) {
    return problem.constraints().stream()
            .anyMatch(
                one ->
                    one.function() instanceof AffineFunction function
                        && function.hasZeroOnDiagonal())
        && isAffordable(problem);
  }

  private void reduceAndSolve(Run run) {
    for (int round = 0; round < MOST_ROUNDS && isOpen(); round++) {
      removeEqualities(run);
      Optional<List<Dual>> duals = ExposingDuals.evident(program.problem(), program.scaling());
      if (duals.isPresent() && restrict(duals.get(), run)) {
        continue;
      }
      removeIdleDirections(run);
      if (untried && isOpen()) {
        untried = false;
        program.solve(Start.cold(), inquiry.options().memoryLimit(), run);
      }
      duals = isOpen() ? HiddenFace.exposingDuals(program.problem(), run) : Optional.empty();
      if (duals.isEmpty() || !restrict(duals.get(), run)) {
        return;
      }
    }
  }

  private void restate(Problem problem, Reduction reduction) {
    program = program.restated(problem, reduction);
    untried = true;
  }

  private void removeEqualities(Run run) {
    if (program.problem().constraints().stream().anyMatch(Constraint::isEquality)) {
      Substitution substitution = new Substitution(program.problem());
      substitution.contradiction().ifPresent(program.wrap(run)::settles);
      restate(substitution.problem(), substitution);
    }
  }

  private void removeIdleDirections(Run run) {
    IdleDirections idle = new IdleDirections(program.problem(), program.scaling());
    if (idle.exist()) {
      idle.descent().ifPresent(program.wrap(run)::settles);
      restate(idle.problem(), idle);
      removeEqualities(run);
    }
  }

  /** Goes to the face that these duals of the program expose, if they do so on the user's data. */
  private boolean restrict(List<Dual> duals, Run run) {
    List<Dual> lifted = new ArrayList<>();
    program
        .wrap(run.judgedBy(proof -> lifted.addAll(((Candidate.Infeasibility) proof).duals())))
        .settles(new Candidate.Infeasibility(duals));
    List<Dual> tidied = ExposingDuals.tidied(inquiry.problem(), inquiry.scaling(), lifted, 1e-14);
    // With weight on a strict inequality, they prove that there is no feasible point at all.
    if (settles(new Candidate.Infeasibility(tidied))) {
      return false;
    }
    exposing.add(tidied);
    if (ExposedFace.of(inquiry.problem(), exposing).isEmpty()) {
      exposing.remove(exposing.size() - 1);
      return false;
    }
    Face face = new Face(program.problem(), program.scaling(), duals);
    restate(face.problem(), face);
    return true;
  }

  private boolean settles(Candidate candidate) {
    if (candidate instanceof Candidate.Point point) {
      return inquiry.settles(
          new Candidate.Point(
              point.x(),
              point.duals(),
              point.objectiveDual(),
              point.level(),
              List.copyOf(exposing)));
    }
    // A proof of infeasibility must stand on its own.
    return inquiry.settles(
        candidate.withDuals(
            duals ->
                new Faces(inquiry.problem(), inquiry.scaling()).nearestToCones(duals, exposing)));
  }
}

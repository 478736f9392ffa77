package org.eigenbridge.solvers.pipeline;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.eigenbridge.solvers.cones.Cone;
import org.eigenbridge.solvers.cones.ConicForm;
import org.eigenbridge.solvers.cones.SemidefiniteCone;
import org.eigenbridge.solvers.interior.Start;
import org.eigenbridge.solvers.interior.StartingUnits;
import org.eigenbridge.solvers.kkt.Couplings;
import org.eigenbridge.solvers.kkt.NewtonLayout;
import org.eigenbridge.solvers.problem.AffineFunction;
import org.eigenbridge.solvers.problem.LinearMap;
import org.eigenbridge.solvers.problem.Objective;
import org.eigenbridge.solvers.problem.Problem;
import org.eigenbridge.solvers.progress.Run;
import org.eigenbridge.solvers.transform.ChordalSplit;
import org.eigenbridge.solvers.transform.Dualisation;
import org.eigenbridge.solvers.transform.Equalities;
import org.eigenbridge.solvers.transform.KypDual;
import org.eigenbridge.solvers.transform.RedundantEqualities;
import org.eigenbridge.solvers.transform.Substitution;

/**
 * The forms in which the interior-point method may solve a problem, the cheapest first. They are
 * costed from sizes and patterns alone, so admission and the solve use the same plan.
 *
 * @param bytes what the largest form that is counted on needs
 */
record Plan(List<Form> forms, double bytes) {
  /** A restatement costs time and accuracy, so it must save this factor, and this much work. */
  private static final double WORTHWHILE = 1.3;

  private static final double LEAST_GAIN = 5e5;

  /** Overlaps cost further steps too. */
  private static final double WORTH_SPLITTING = 2;

  /** Of an entry that an elimination fills in, in its factors and in the new data. */
  private static final double FILL_BYTES = 24;

  /** A further form is kept if a step takes at most this work, or so many times the first's. */
  private static final double AFFORDABLE = 2e9;

  private static final double AFFORDABLE_RATIO = 8;

  /** The steps over which the cost of building a form is spread. */
  static final double USUAL_STEPS = 15;

  /** Empty for an objective of eigenvalues, whose conic program is made only when it is needed. */
  static Optional<Plan> ifConic(Problem problem, Options options) {
    return problem.objective() instanceof Objective.Linear
            || problem.objective() instanceof Objective.Feasibility
        ? Optional.of(of(problem, options))
        : Optional.empty();
  }

  /** For a problem with a linear objective or none. */
  static Plan of(Problem problem, Options options) {
    List<Form> all = new ArrayList<>(candidates(problem, options));
    all.sort(Comparator.comparingDouble(Plan::rank));
    Predicate<Form> fits =
        form -> form.bytes() <= options.memoryLimit() && Double.isFinite(form.bytes());
    List<Form> general = all.stream().filter(form -> form.kind() != Form.Kind.KYP).toList();
    Form main =
        general.stream()
            .filter(fits)
            .findFirst()
            .orElseGet(() -> Collections.min(general, Comparator.comparingDouble(Form::bytes)));
    // Multiplying out L X R loses digits, so no restatement does better where the given form fails.
    boolean alone = main.kind() == Form.Kind.GIVEN && problem.hasProducts();
    double most = Math.max(AFFORDABLE, AFFORDABLE_RATIO * main.work());
    List<Form> kept =
        all.stream()
            .filter(
                form ->
                    form.equals(main)
                        || (fits.test(form)
                            && (form.kind() == Form.Kind.KYP || (!alone && form.work() <= most))))
            .toList();
    return new Plan(
        kept,
        kept.stream()
            .filter(fits)
            .mapToDouble(Form::bytes)
            .max()
            .orElseGet(() -> all.stream().mapToDouble(Form::bytes).min().orElseThrow()));
  }

  /** The elimination is tried first wherever it applies. The numbers may rule it out. */
  private static double rank(Form form) {
    return switch (form.kind()) {
      case KYP -> 0;
      case GIVEN -> form.work();
      case CHORDAL -> WORTH_SPLITTING * form.work();
      case WITHOUT_EQUALITIES, DUAL -> WORTHWHILE * form.work() + LEAST_GAIN;
    };
  }

  static List<Form> candidates(Problem problem, Options options) {
    List<Form> forms = new ArrayList<>();
    Optional<ChordalSplit> cliques = ChordalSplit.of(problem);
    boolean overlaps = cliques.filter(ChordalSplit::hasOverlaps).isPresent();
    forms.add(
        (overlaps ? ChordalSplit.ofComponents(problem) : cliques)
            .map(components -> split(Form.Kind.GIVEN, problem, components))
            .orElseGet(() -> built(Form.Kind.GIVEN, problem, 0, program -> program)));
    if (overlaps) {
      forms.add(split(Form.Kind.CHORDAL, problem, cliques.get()));
    }
    Footprint size = Footprint.of(problem);
    if (size.equalities() > 0) {
      double pivots = Math.min(size.equalities(), size.variables());
      forms.add(
          dense(
              Form.Kind.WITHOUT_EQUALITIES,
              problem,
              size.variables() - pivots,
              filling(Equalities.rowsOf(problem)),
              size.variables(),
              Plan::withoutEqualities));
    }
    // The steps on a dual have no x to show or to hold against a target.
    if (options.target().isEmpty() && !options.keepIterateX() && problem.isSymmetric()) {
      double count = Dualisation.variableCount(problem);
      double pivots = Dualisation.hardPivots(problem);
      forms.add(
          dense(
              Form.Kind.DUAL,
              problem,
              Math.max(0, count - size.variables()),
              pivots,
              count,
              Plan::dual));
      KypDual.sizes(problem).map(Plan::kyp).ifPresent(forms::add);
    }
    return forms;
  }

  Form first() {
    return forms.get(0);
  }

  private static double coneWork(Problem problem) {
    return problem.constraints().stream()
        .mapToDouble(one -> Cone.of(one).stepWork(one.function()))
        .sum();
  }

  private static Form split(Form.Kind kind, Problem original, ChordalSplit split) {
    return built(
        kind,
        split.problem(),
        denseChecks(original),
        program -> program.restated(split.problem(), split.withScaling(program.scaling())));
  }

  /** An LMI with a zero on its diagonal has no sparse Cholesky factor, so it is checked whole. */
  private static double denseChecks(Problem problem) {
    return problem.constraints().stream()
        .filter(
            one ->
                one.function() instanceof AffineFunction function && function.hasZeroOnDiagonal())
        .mapToDouble(one -> Footprint.BLOCK_ENTRY_BYTES * Math.pow(one.function().size(), 2))
        .sum();
  }

  /** A form whose problem is quick to make, so that its Newton system's pattern is known. */
  private static Form built(
      Form.Kind kind, Problem restated, double checkBytes, UnaryOperator<ConicProgram> restate) {
    NewtonLayout layout = NewtonLayout.of(ConicForm.couplings(restated));
    return new Form(
        kind,
        restated.variableCount(),
        layout.work() + coneWork(restated),
        layout.bytes() + Footprint.of(restated).coneBytes() + checkBytes,
        (program, run) -> Optional.of(restate.apply(program).withLayout(layout)));
  }

  /** The equalities that may fill in as they are eliminated. One that ties two variables cannot. */
  private static double filling(LinearMap rows) {
    return IntStream.range(0, rows.size())
        .filter(row -> rows.start(row + 1) - rows.start(row) > 2)
        .count();
  }

  /**
   * A form in the same cones, after the elimination of so many rows that may fill to this length.
   */
  private static Form dense(
      Form.Kind kind,
      Problem problem,
      double unknowns,
      double rows,
      double length,
      BiFunction<ConicProgram, Run, Optional<ConicProgram>> build) {
    NewtonLayout layout = NewtonLayout.dense(unknowns, 0);
    double blocks =
        problem.constraints().stream()
            .filter(one -> !one.isEquality())
            .mapToDouble(one -> Cone.of(one).stepWork(one.function().size(), unknowns))
            .sum();
    return new Form(
        kind,
        unknowns,
        layout.work() + blocks + Couplings.SCALAR_PENALTY * rows * rows * length / USUAL_STEPS,
        layout.bytes() + Footprint.of(problem).coneBytes() + FILL_BYTES * rows * length,
        build);
  }

  private static Optional<ConicProgram> withoutEqualities(ConicProgram program, Run run) {
    Substitution reduced = new Substitution(program.problem());
    return reduced.contradiction().filter(program.wrap(run)::settles).isPresent()
        ? Optional.empty()
        : Optional.of(program.restated(reduced.problem(), reduced));
  }

  private static Optional<ConicProgram> dual(ConicProgram program, Run run) {
    RedundantEqualities fewer =
        new RedundantEqualities(program.problem(), program.scaling().variables());
    Dualisation dual = new Dualisation(fewer.problem());
    return withoutEqualities(
        program.restated(fewer.problem(), fewer).restated(dual.problem(), dual), run);
  }

  /** Its coefficients are held twice: in the problem, and in the order of the Newton matrix. */
  private static Form kyp(KypDual.Sizes dual) {
    NewtonLayout layout = NewtonLayout.dense(dual.variables(), dual.equalities());
    return new Form(
        Form.Kind.KYP,
        dual.variables(),
        layout.work() + SemidefiniteCone.INSTANCE.stepWork(dual.order(), dual.variables()),
        layout.bytes()
            + Footprint.BLOCK_ENTRY_BYTES * Math.pow(dual.order(), 2)
            + 2 * Memory.ENTRY_BYTES * dual.entries(),
        (program, run) ->
            KypDual.of(program.problem())
                .map(
                    found ->
                        program
                            .restated(found.problem(), found)
                            .withScaling(found.scaling(program.scaling()))
                            .withPosition(
                                found.reduce(
                                    StartingUnits.position(
                                        program.problem(),
                                        program.scaling(),
                                        new double[0],
                                        Start.USUAL_REACH)))));
  }
}

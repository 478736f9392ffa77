package org.eigenbridge.solvers.interior;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;
import org.eigenbridge.solvers.cones.Cone;
import org.eigenbridge.solvers.cones.ConeIterate;
import org.eigenbridge.solvers.cones.ConicForm;
import org.eigenbridge.solvers.kkt.EqualityRows;
import org.eigenbridge.solvers.kkt.NewtonLayout;
import org.eigenbridge.solvers.kkt.NewtonSystem;
import org.eigenbridge.solvers.kkt.OrthogonalCost;
import org.eigenbridge.solvers.kkt.OrthogonalSystem;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.linalg.Vectors;
import org.eigenbridge.solvers.problem.Dual;
import org.eigenbridge.solvers.problem.Position;
import org.eigenbridge.solvers.problem.Problem;
import org.eigenbridge.solvers.problem.Scaling;

/** The iterate of the interior-point method, with its residuals and its Newton directions. */
final class PrimalDual {
  private static final int MOST_REFINEMENTS = 20;
  private static final int IDLE_REFINEMENTS = 3;
  private static final int MOST_BACKTRACKS = 30;

  /** The larger a QR decomposition, the more a direction must miss to call for it. */
  private static final double ORTHOGONAL_ENTRIES_PER_EXCESS = 1e6;

  /** It is dense, so it replaces a sparse factor only up to this work. */
  private static final double SPARSE_ORTHOGONAL_WORK = 1e9;

  private final Problem problem;
  private final Scaling scaling;
  private final ConicForm form;
  private final List<ConeIterate> cones;
  private final int degree;
  private final boolean equalSteps;
  private Matrix x;
  private Matrix y;
  private NewtonSystem system;
  private final EqualityRows equalities;
  private final double whole;
  private final double orthogonalBudget;
  private double newtonSeconds;

  /** c - A*(Z) - E'y. */
  private Matrix dualResidual;

  private Matrix equalityResidual;

  /** What A*(dZ) + E'dy should be for the latest direction. */
  private Matrix wantedChange;

  private Accuracy accuracy = Accuracy.PLAIN;

  /** What is done against round-off. Each level is slower than the last. */
  private enum Accuracy {
    PLAIN,
    /** Products go through the factors of S and Z. */
    FACTORED,
    /** Also, the Schur complement B'B is factored by a QR decomposition of B. */
    ORTHOGONAL
  }

  /** A change of every part of the iterate. */
  record Direction(Matrix x, Matrix y, List<ConeIterate.Move> moves) {
    Direction plus(double factor, Direction other) {
      return new Direction(
          x.plus(factor, other.x),
          y.plus(factor, other.y),
          IntStream.range(0, moves.size())
              .mapToObj(k -> moves.get(k).plus(factor, other.moves.get(k)))
              .toList());
    }
  }

  /** Step lengths for the primal and the dual part. */
  record Lengths(double primal, double dual) {
    double shorter() {
      return Math.min(primal, dual);
    }

    /** Grows with both, up to a little beyond a full step. */
    double reach() {
      return Math.min(1.1, primal) * Math.min(1.1, dual);
    }

    Lengths damped(double fraction) {
      return new Lengths(Math.min(1, fraction * primal), Math.min(1, fraction * dual));
    }
  }

  PrimalDual(Problem problem, Scaling scaling, NewtonLayout layout, Start start) {
    this.problem = problem;
    this.scaling = scaling;
    whole = start.whole();
    form = new ConicForm(problem, scaling);
    cones = form.cones;
    equalSteps = cones.stream().anyMatch(ConeIterate::needsEqualSteps);
    equalities = new EqualityRows(form.equalities, scaling.variables());
    system = layout.system(equalities);
    orthogonalBudget =
        layout.sparse().isPresent() ? SPARSE_ORTHOGONAL_WORK : Double.POSITIVE_INFINITY;
    degree =
        Math.max(
            1,
            problem.constraints().stream()
                .mapToInt(one -> Cone.of(one).degree(one.function().size()))
                .sum());
    x = Matrix.vector(start.x().length > 0 ? start.x() : new double[problem.variableCount()]);

    Position from =
        start
            .from()
            .orElseGet(() -> StartingUnits.position(problem, scaling, start.x(), start.reach()));
    for (ConeIterate cone : cones) {
      Matrix slack = cone.joined(member -> from.slacks().get(member.index()));
      Matrix dual = cone.joined(member -> from.duals().get(member.index()));
      if (!cone.start(x, slack, dual)) {
        throw new ArithmeticException("the data span too many orders of magnitude");
      }
    }
    y = form.multipliers(from.duals());
  }

  Position position() {
    return new Position(
        x(),
        form.byConstraint(ConeIterate::slack, y.times(0)),
        form.byConstraint(ConeIterate::dual, y));
  }

  double newtonSeconds() {
    return newtonSeconds;
  }

  double[] x() {
    return x.data();
  }

  List<Dual> duals() {
    return form.byConstraint(ConeIterate::dual, y).stream().map(Dual::of).toList();
  }

  private List<Matrix> coneDuals() {
    return cones.stream().map(cone -> cone.dual()).toList();
  }

  /** Recomputes the residuals. */
  Measures measure() {
    equalityResidual = form.equalities.value(x.data());
    double primal = equalityResidual.withRowsScaled(form.equalityFactors).maxAbs();
    Matrix adjoint = form.adjoint(coneDuals(), y);
    double size = 0;

    double bound = -form.equalities.constantDot(y);
    double objective = x.dot(Matrix.vector(problem.cost()));
    double complementarity = 0;
    for (ConeIterate cone : cones) {
      primal = Math.max(primal, cone.updateResidual(x));
      size += cone.scaledTrace();
      objective += cone.penalty();
      bound -= cone.map().constantDot(cone.dual()) + cone.conjugate();
      complementarity += cone.complementarity();
    }
    dualResidual = Matrix.vector(problem.cost()).minus(adjoint);
    double unit = scaling.objective();
    return new Measures(
        unit * objective,
        unit * bound,
        unit * complementarity,
        primal,
        scaledSize(dualResidual),
        scaledSize(adjoint),
        unit * size,
        whole,
        unit * problem.costConstant());
  }

  private double scaledSize(Matrix gradient) {
    return Vectors.maxAbs(scaling.scaledGradient(gradient.data()));
  }

  void factor() {
    long started = System.nanoTime();
    system.factor(cones);
    if (accuracy == Accuracy.FACTORED) {
      cones.forEach(ConeIterate::prepareFactored);
    }
    newtonSeconds += 1e-9 * (System.nanoTime() - started);
  }

  /**
   * Goes on to the next level of accuracy and factors for it, unless that costs too much for a
   * direction that misses by {@code excess} times what is harmless.
   */
  boolean sharpen(double excess) {
    double rows = x.rows() + cones.stream().mapToDouble(cone -> cone.slack().data().length).sum();
    if (accuracy == Accuracy.ORTHOGONAL || x.rows() == 0) {
      return false;
    } else if (accuracy == Accuracy.PLAIN) {
      accuracy = Accuracy.FACTORED;
      cones.forEach(ConeIterate::prepareFactored);
    } else if (rows * x.rows() > ORTHOGONAL_ENTRIES_PER_EXCESS * excess
        || !OrthogonalCost.isAffordable(rows, x.rows())
        || rows * x.rows() * x.rows() > orthogonalBudget) {
      return false;
    } else {
      accuracy = Accuracy.ORTHOGONAL;
      system = new OrthogonalSystem(equalities);
      factor();
    }
    return true;
  }

  boolean isSharpened() {
    return accuracy != Accuracy.PLAIN;
  }

  /** By how much a direction misses dual feasibility, in natural units. */
  double miss(Direction direction) {
    return scaledSize(adjoint(direction).addScaled(-1, wantedChange));
  }

  /**
   * The Newton direction towards S Z = target I, corrected by the predictor if there is one. It
   * leaves the share {@code kept} of the dual residual.
   */
  Direction direction(double target, double kept, Direction predictor) {
    Matrix left = dualResidual.times(kept);
    wantedChange = dualResidual.minus(left);
    Matrix right = left.minus(Matrix.vector(problem.cost()));

    form.equalities.addAdjoint(1, y, right.data());
    for (int k = 0; k < cones.size(); k++) {
      cones.get(k).aim(target, predictor == null ? null : predictor.moves.get(k));
      cones.get(k).addAimedAdjoint(right);
    }
    NewtonSystem.Solution solution = system.solve(right, equalityResidual.times(-1));
    return new Direction(
        solution.x(),
        solution.y(),
        cones.stream().map(cone -> cone.moveFor(solution.x())).toList());
  }

  /**
   * Iterative refinement against the cones' own operators, until the direction misses dual
   * feasibility by less than {@code allowed} in natural units. Forming dZ cancels large terms, so
   * refining against the Schur complement alone would not help. The corrections are combined for
   * the least residual, which also removes the few directions that the factor has all wrong.
   */
  Direction refined(Direction given, double allowed) {
    Direction best = given;
    Misses misses = misses(given);
    double least = misses.size;
    Direction direction = given;
    List<Direction> corrections = new ArrayList<>();
    List<double[]> effects = new ArrayList<>();
    for (int round = 0, idle = 0;
        round < MOST_REFINEMENTS && least > allowed && idle < (allowed > 0 ? IDLE_REFINEMENTS : 1);
        round++) {
      Direction correction = response(system.solve(misses.dual, misses.equalities.times(-1)));
      double[] effect = scaled(adjoint(correction), form.equalities.linear(correction.x.data()));
      for (int k = 0; k < effects.size(); k++) {
        double overlap =
            Vectors.dot(effects.get(k), effect) / Vectors.dot(effects.get(k), effects.get(k));
        Vectors.addScaled(effect, -overlap, effects.get(k));
        correction = correction.plus(-overlap, corrections.get(k));
      }
      double length =
          -Vectors.dot(effect, scaled(misses.dual, misses.equalities))
              / Vectors.dot(effect, effect);
      if (!Double.isFinite(length)) {
        break;
      }
      corrections.add(correction);
      effects.add(effect);
      direction = direction.plus(length, correction);
      misses = misses(direction);
      idle = misses.size < 0.9 * least ? 0 : idle + 1;
      if (idle == 0) {
        best = direction;
        least = misses.size;
      }
    }
    return best;
  }

  /** What a direction leaves of the dual residual and of the equalities' residual. */
  private record Misses(Matrix dual, Matrix equalities, double size) {}

  private Misses misses(Direction direction) {
    Matrix dual = adjoint(direction).addScaled(-1, wantedChange);
    Matrix rows = form.equalities.linear(direction.x.data()).addScaled(1, equalityResidual);
    return new Misses(dual, rows, Vectors.maxAbs(scaled(dual, rows)));
  }

  private double[] scaled(Matrix gradient, Matrix rows) {
    return Vectors.concatenate(
        scaling.scaledGradient(gradient.data()),
        Vectors.timesEntries(form.equalityFactors, rows.data()));
  }

  private Direction response(NewtonSystem.Solution solution) {
    return new Direction(
        solution.x(),
        solution.y(),
        cones.stream().map(cone -> cone.responseTo(solution.x())).toList());
  }

  private Matrix adjoint(Direction direction) {
    return form.adjoint(direction.moves.stream().map(ConeIterate.Move::dual).toList(), direction.y);
  }

  Lengths toBoundary(Direction direction) {
    double primal = Double.POSITIVE_INFINITY;
    double dual = Double.POSITIVE_INFINITY;
    for (int k = 0; k < cones.size(); k++) {
      primal = Math.min(primal, cones.get(k).slackStepToBoundary(direction.moves.get(k).slack()));
      dual = Math.min(dual, cones.get(k).dualStepToBoundary(direction.moves.get(k).dual()));
    }
    double both = Math.min(primal, dual);
    return equalSteps ? new Lengths(both, both) : new Lengths(primal, dual);
  }

  /** The mean of S Z, given its sum in natural units. */
  double mean(double complementarity) {
    return complementarity / scaling.objective() / degree;
  }

  /** How a step would change the sum of S Z, in natural units. */
  double complementarityChange(Direction direction, Lengths lengths) {
    double change = 0;
    for (int k = 0; k < cones.size(); k++) {
      change +=
          cones.get(k).complementarityChange(direction.moves.get(k), lengths.primal, lengths.dual);
    }
    return scaling.objective() * change;
  }

  /** Takes the step, shortened where a factorization shows that it would leave a cone. */
  void move(Direction direction, Lengths lengths) {
    List<Matrix> slacks = cones.stream().map(cone -> cone.slack()).toList();
    List<Matrix> duals = coneDuals();
    DoublePredicate movesSlacks =
        length ->
            IntStream.range(0, cones.size())
                .allMatch(
                    k ->
                        cones
                            .get(k)
                            .setSlack(slacks.get(k).plus(length, direction.moves.get(k).slack())));
    DoublePredicate movesDuals =
        length ->
            IntStream.range(0, cones.size())
                .allMatch(
                    k ->
                        cones
                            .get(k)
                            .setDual(duals.get(k).plus(length, direction.moves.get(k).dual())));
    double primal =
        backtrack(
            lengths.primal,
            equalSteps ? movesSlacks.and(movesDuals).and(length -> isCentred()) : movesSlacks);
    double dual = equalSteps ? primal : backtrack(lengths.dual, movesDuals);
    x = x.plus(primal, direction.x);
    y = y.plus(dual, direction.y);
  }

  private boolean isCentred() {
    double mean = cones.stream().mapToDouble(ConeIterate::complementarity).sum() / degree;
    return cones.stream().allMatch(cone -> cone.isCentred(mean));
  }

  private static double backtrack(double longest, DoublePredicate take) {
    for (int tries = 0; tries < MOST_BACKTRACKS; tries++) {
      double length = longest * Math.pow(0.8, tries);
      if (take.test(length)) {
        return length;
      }
    }
    throw new ArithmeticException("no step stays inside the cones");
  }
}

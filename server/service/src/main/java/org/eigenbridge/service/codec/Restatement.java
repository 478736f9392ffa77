package org.eigenbridge.service.codec;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.eigenbridge.solvers.lifting.Lifting;
import org.eigenbridge.solvers.linalg.Vectors;
import org.eigenbridge.solvers.pipeline.Options;
import org.eigenbridge.solvers.pipeline.Solver;
import org.eigenbridge.solvers.problem.Constraint;
import org.eigenbridge.solvers.problem.Problem;
import org.eigenbridge.solvers.progress.Method;
import org.eigenbridge.v1.Dual;
import org.eigenbridge.v1.Iterate;
import org.eigenbridge.v1.Matrix;
import org.eigenbridge.v1.Result;
import org.eigenbridge.v1.Status;

/**
 * A problem for the solvers, and the way back to the user's. It undoes a {@link Lifting}. The
 * solvers take a nonconvex scalar only as a 1 x 1 matrix: an objective as its largest eigenvalue,
 * an inequality as a matrix one.
 *
 * @param variableCount the length of the user's x
 * @param objectiveSign 1 or -1 for a scalar objective to minimise or maximise that was restated,
 *     and otherwise 0
 * @param scalarInequalities the indices of the constraints that were restated
 */
record Restatement(
    Lifting lifting, int variableCount, int objectiveSign, Set<Integer> scalarInequalities) {
  Restatement(Problem problem) {
    this(
        new Lifting(problem, List.of(), /* penalties= */ false),
        problem.variableCount(),
        0,
        Set.of());
  }

  Problem problem() {
    return lifting.problem();
  }

  /**
   * The options for the solvers' problem. Products that turn out to be convex need no further
   * starts.
   */
  Options adapted(Options options) {
    if (!lifting.hasDefinitions()) {
      return options;
    }
    Solver.checkStart(options, variableCount);
    Options own =
        problem().isConvex() && options.method() != Method.NONCONVEX_BUNDLE
            ? options.withoutStarts()
            : options;
    return options.x0().length == 0
        ? own
        : own.withX0(
            Arrays.copyOf(
                Vectors.map(
                    lifting.evaluated(options.x0()), entry -> Double.isFinite(entry) ? entry : 0),
                problem().variableCount()));
  }

  /** The user's part of a point. */
  double[] restore(double[] x) {
    return x.length == 0 || !lifting.hasDefinitions()
        ? x
        : Arrays.copyOf(lifting.evaluated(x), variableCount);
  }

  private static double[] array(List<Double> values) {
    return Vectors.of(values.size(), values::get);
  }

  Iterate restore(Iterate iterate) {
    Iterate.Builder restored = iterate.toBuilder();
    if (lifting.hasDefinitions()) {
      Arrays.stream(restore(array(iterate.getXList()))).forEach(restored.clearX()::addX);
    }
    return (objectiveSign < 0 ? restored.setObjective(0 - iterate.getObjective()) : restored)
        .build();
  }

  /** Drops what the lifting added, and shows the objective itself in place of its bounds' sum. */
  private void unlift(Result.Builder result) {
    double[] x = array(result.getXList());
    if (x.length > 0 && result.getStatus() != Status.STATUS_UNBOUNDED) {
      x = lifting.evaluated(x);
      lifting.objectiveAt(x).ifPresent(result::setObjective);
      double size = Math.abs(result.getObjective()) + Math.abs(result.getBound());
      if (result.hasBound() && size > result.getError() && Double.isFinite(size)) {
        result.setError(
            Math.max(
                result.getError(), Math.abs(result.getObjective() - result.getBound()) / size));
      }
    }
    Arrays.stream(x).limit(variableCount).forEach(result.clearX()::addX);
    int lmis = matrices(lifting.added(), Constraint.MatrixInequality.class);
    int logDets = matrices(lifting.added(), Constraint.LogDet.class);
    int own = matrices(problem().constraints(), Constraint.MatrixInequality.class) - lmis;
    List<Double> margins = new ArrayList<>(result.getMarginsList());
    if (!margins.isEmpty()) {
      margins.subList(own, own + lmis).clear();
      result.clearMargins().addAllMargins(margins);
    }
    if (result.getDualsCount() + result.getMultipliersCount() > 0) {
      IntStream.range(0, lmis + logDets).forEach(k -> result.removeDuals(own));
      IntStream.range(lmis + logDets, lifting.added().size())
          .forEach(k -> result.removeMultipliers(result.getMultipliersCount() - 1));
    }
  }

  private static int matrices(List<Constraint> constraints, Class<? extends Constraint> kind) {
    return (int) constraints.stream().filter(kind::isInstance).count();
  }

  Result restore(Result lifted) {
    Result.Builder restored = lifted.toBuilder();
    if (lifting.hasDefinitions()) {
      unlift(restored);
    }
    Result result = restored.build();
    if (objectiveSign != 0) {
      restored.clearObjectiveDual().clearMultiplicity();
    }
    if (objectiveSign < 0 && result.hasObjective()) {
      restored.setObjective(0 - result.getObjective());
    }
    if (objectiveSign < 0 && result.hasBound()) {
      restored.setBound(0 - result.getBound());
    }
    if (!scalarInequalities.isEmpty()) {
      restoreInequalities(result, restored.clearMargins());
    }
    return restored.build();
  }

  private void restoreInequalities(Result result, Result.Builder restored) {
    int matrices = 0;
    int kept = 0;
    for (int k = 0; k < problem().constraints().size() - lifting.added().size(); k++) {
      if (!(problem().constraints().get(k) instanceof Constraint.MatrixInequality)) {
        continue;
      }
      if (!scalarInequalities.contains(k)) {
        if (result.getMarginsCount() > 0) {
          restored.addMargins(result.getMargins(matrices));
        }
        kept++;
      } else if (result.getDualsCount() > 0) {
        restored.removeDuals(kept).addMultipliers(k - kept, scalar(result.getDuals(matrices)));
      }
      matrices++;
    }
  }

  private static Matrix scalar(Dual dual) {
    if (dual.hasFactor()) {
      var factor = Matrices.toDense("a dual", dual.getFactor());
      return ResultEncoder.encode(factor.timesTranspose(factor)).build();
    }
    return dual.hasMatrix() ? dual.getMatrix() : dual.getDiagonal();
  }
}

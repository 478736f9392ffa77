package org.eigenbridge.solvers.cones;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.eigenbridge.solvers.kkt.Couplings;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.problem.Constraint;
import org.eigenbridge.solvers.problem.LinearMap;
import org.eigenbridge.solvers.problem.Problem;
import org.eigenbridge.solvers.problem.Scaling;

/**
 * A problem with a linear objective, arranged for Newton systems: its cones' iterates, and its
 * equalities.
 */
public final class ConicForm {
  public final List<ConeIterate> cones = new ArrayList<>();
  public final LinearMap equalities;
  public final double[] equalityFactors;
  private final Problem problem;
  private final List<Cone.Member> equalityMembers;

  public ConicForm(Problem problem, Scaling scaling) {
    this.problem = problem;
    Map<Cone, List<Cone.Member>> members = new LinkedHashMap<>();
    for (int k = 0; k < problem.constraints().size(); k++) {
      Constraint constraint = problem.constraints().get(k);
      members
          .computeIfAbsent(Cone.of(constraint), cone -> new ArrayList<>())
          .add(new Cone.Member(k, constraint.function(), scaling.rows(k)));
    }
    members.forEach((cone, own) -> cones.addAll(cone.iterates(own)));
    equalityMembers = members.getOrDefault(ZeroCone.INSTANCE, List.of());
    equalities =
        LinearMap.stacked(
            equalityMembers.stream().map(member -> (LinearMap) member.function()).toList());
    equalityFactors =
        equalityMembers.stream()
            .map(Cone.Member::factors)
            .flatMapToDouble(Arrays::stream)
            .toArray();
  }

  /** The pattern of the problem's Newton system. */
  public static Couplings couplings(Problem problem) {
    Couplings couplings = new Couplings(problem.variableCount());
    problem.constraints().forEach(one -> Cone.of(one).addCouplings(one.function(), couplings));
    return couplings;
  }

  /** A*(Z) + E'y, with one Z for each iterate. */
  public Matrix adjoint(List<Matrix> duals, Matrix multipliers) {
    Matrix sum = new Matrix(problem.variableCount(), 1);
    equalities.addAdjoint(1, multipliers, sum.data());
    for (int k = 0; k < cones.size(); k++) {
      cones.get(k).map().addAdjoint(1, duals.get(k), sum);
    }
    return sum;
  }

  /**
   * One matrix for each constraint: a part of an iterate's, or of the column for the equalities.
   */
  public List<Matrix> byConstraint(Function<ConeIterate, Matrix> whole, Matrix column) {
    Matrix[] parts = new Matrix[problem.constraints().size()];
    cones.forEach(cone -> cone.split(whole.apply(cone), parts));
    int row = 0;
    for (Cone.Member member : equalityMembers) {
      parts[member.index()] = column.block(row, 0, member.function().size(), 1);
      row += member.function().size();
    }
    return List.of(parts);
  }

  /** The equalities' parts of one dual for each constraint, as one column. */
  public Matrix multipliers(List<Matrix> duals) {
    return Matrix.vector(
        equalityMembers.stream()
            .flatMapToDouble(member -> Arrays.stream(duals.get(member.index()).data()))
            .toArray());
  }
}

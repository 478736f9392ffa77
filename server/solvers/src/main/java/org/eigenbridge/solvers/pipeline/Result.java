package org.eigenbridge.solvers.pipeline;

import java.util.List;
import java.util.Optional;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.problem.Dual;
import org.eigenbridge.solvers.verify.Status;

/**
 * The answer to a problem, field by field as the protocol documents it. A number that is absent is
 * NaN, and an array or list is empty. The history is the monitor's to keep.
 *
 * @param likely without a firm status: infeasible or unbounded, if the problem looks so
 */
@SuppressWarnings("ArrayRecordComponent") // Shared and never changed; equality is not used.
public record Result(
    Status status,
    String message,
    double objective,
    double bound,
    double error,
    double[] x,
    List<Dual> duals,
    List<Matrix> multipliers,
    Optional<Dual> objectiveDual,
    double[] margins,
    int multiplicity,
    String method,
    int iterations,
    double seconds,
    Optional<Status> likely) {
  public Result(
      Status status,
      String message,
      double objective,
      double bound,
      double error,
      double[] x,
      List<Dual> duals,
      List<Matrix> multipliers,
      Optional<Dual> objectiveDual,
      double[] margins,
      int multiplicity,
      String method,
      int iterations,
      double seconds) {
    this(
        status,
        message,
        objective,
        bound,
        error,
        x,
        duals,
        multipliers,
        objectiveDual,
        margins,
        multiplicity,
        method,
        iterations,
        seconds,
        Optional.empty());
  }

  Result withObjective(double other) {
    return new Result(
        status,
        message,
        other,
        bound,
        error,
        x,
        duals,
        multipliers,
        objectiveDual,
        margins,
        multiplicity,
        method,
        iterations,
        seconds,
        likely);
  }
}

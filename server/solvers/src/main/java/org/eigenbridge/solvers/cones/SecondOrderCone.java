package org.eigenbridge.solvers.cones;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.eigenbridge.solvers.kkt.Couplings;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.linalg.Vectors;
import org.eigenbridge.solvers.problem.AffineMap;
import org.eigenbridge.solvers.problem.Constraint;
import org.eigenbridge.solvers.problem.LinearMap;

/** Columns with s_0 >= |s_1|. */
public enum SecondOrderCone implements Cone {
  INSTANCE;

  @Override
  public Shortfall shortfall(Matrix value, double[] errors, double[] units) {
    double[] amounts = new double[units.length];
    amounts[0] = Math.max(0, errors[0] + Constraint.SecondOrder.tailNorm(errors) - margin(value));
    return new Shortfall(amounts[0] / Vectors.maxAbs(units), amounts);
  }

  /** s_0 - |s_1|, by way of s_0^2 - |s_1|^2, which keeps the value's precision. */
  private static double margin(Matrix value) {
    double head = value.get(0, 0);
    double tail = Constraint.SecondOrder.tailNorm(value.data());
    if (!(head > tail / 2 && head < 2 * tail)) {
      return head - tail;
    }
    double unit = Math.scalb(1.0, Math.getExponent(head));
    Matrix scaled = value.times(1 / unit);
    return scaled.dot(scaled.withRowsScaled(Vectors.of(value.rows(), i -> i == 0 ? 1 : -1)))
        * unit
        * (unit / (head + tail));
  }

  @Override
  public Matrix unit(double[] factors) {
    return Matrix.vector(Arrays.copyOf(new double[] {factors[0]}, factors.length));
  }

  @Override
  public Nearest nearestDual(Matrix point) {
    return Nearest.inSecondOrderCone(point);
  }

  @Override
  public Squaring squaring() {
    return Squaring.JORDAN;
  }

  @Override
  public Automorphism centring(Matrix slack, Matrix dual, double mean) {
    Boost boost = Boost.between(slack.data(), dual.times(1 / mean).data());
    Matrix identity = Matrix.identity(slack.rows());
    return Automorphism.ofMatrix(
        Matrix.sideBySide(
            IntStream.range(0, slack.rows())
                .mapToObj(j -> Matrix.vector(boost.times(-1, identity.column(j))))
                .toList()),
        Matrix.vector(boost.times(1, dual.times(1 / mean).data())));
  }

  @Override
  public int degree(int size) {
    return 1;
  }

  @Override
  public List<ConeIterate> iterates(List<Member> members) {
    return members.stream().<ConeIterate>map(SecondOrderIterate::new).toList();
  }

  @Override
  public void addCouplings(AffineMap function, Couplings couplings) {
    int[] variables = function.variables();
    couplings.addRows((LinearMap) function);
    couplings.addSquare(variables, 1);
    couplings.addSquare(variables, -1);
  }
}

package org.eigenbridge.solvers.certify;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eigenbridge.solvers.Samples;
import org.eigenbridge.solvers.cones.ConeModel;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.linalg.Vectors;
import org.eigenbridge.solvers.problem.AffineFunction;
import org.eigenbridge.solvers.problem.Candidate;
import org.eigenbridge.solvers.problem.Constraint;
import org.eigenbridge.solvers.problem.Dual;
import org.eigenbridge.solvers.problem.FunctionBuilder;
import org.eigenbridge.solvers.problem.MatrixVariable;
import org.eigenbridge.solvers.problem.Objective;
import org.eigenbridge.solvers.problem.Problem;
import org.eigenbridge.solvers.problem.Scaling;
import org.eigenbridge.solvers.verify.Status;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class CertificateSearchTest {
  private static final int VARIABLES = 3;
  private static final int SIZE = 5;
  private static final double ROUND_OFF = 100 * Vectors.EPSILON;

  private final Samples samples = new Samples(12);

  static Stream<List<ConeModel>> cones() {
    return Stream.concat(
        Stream.of(ConeModel.values()).map(List::of), Stream.of(List.of(ConeModel.values())));
  }

  /** Integers keep the planted certificates exact. */
  private Matrix integers(ConeModel model) {
    return model.element(samples, SIZE).map(entry -> Math.rint(4 * entry));
  }

  /** On the boundary of the dual cone, where rounding can take it outside. */
  private Matrix extremeDual(ConeModel model) {
    return switch (model) {
      case SEMIDEFINITE -> samples.matrix(2, SIZE).map(entry -> Math.rint(3 * entry)).gram();
      case NONNEGATIVE -> Matrix.vector(3, 0, 1, 7, 2);
      case SECOND_ORDER -> Matrix.vector(7, 2, -3, 0, 6);
      case ZERO -> integers(model);
    };
  }

  private static Matrix toEightDigits(Matrix exact) {
    return exact.map(entry -> new BigDecimal(entry / Math.PI, new MathContext(8)).doubleValue());
  }

  private static Finding check(Problem problem, Candidate candidate) {
    return new Certifier(problem, Scaling.of(problem), 1e-8).check(candidate);
  }

  /** A problem for which the sum of <Z_k, F_k(x)> is {@code sign} times that of <Z_k, Z_k>. */
  private Problem withConstantSum(List<ConeModel> cones, List<Matrix> duals, int sign) {
    double square = duals.stream().mapToDouble(dual -> dual.dot(dual)).sum();
    List<List<Matrix>> pencils =
        cones.stream()
            .map(cone -> Stream.generate(() -> integers(cone)).limit(VARIABLES + 1).toList())
            .toList();
    for (int j = 0; j <= VARIABLES; j++) {
      int term = j;
      double along =
          Vectors.sum(Vectors.of(cones.size(), k -> pencils.get(k).get(term).dot(duals.get(k))));
      for (int k = 0; k < cones.size(); k++) {
        pencils
            .get(k)
            .get(j)
            .scale(square)
            .addScaled((j == 0 ? sign * square : 0) - along, duals.get(k));
      }
    }
    return new Problem(
        VARIABLES,
        new Objective.Linear(new double[VARIABLES]),
        IntStream.range(0, cones.size())
            .mapToObj(k -> cones.get(k).constraint(pencils.get(k)))
            .toList());
  }

  @ParameterizedTest
  @MethodSource("cones")
  void eightDigitsOfATrueCertificateAreRefinedToAProof(List<ConeModel> cones) {
    List<Matrix> duals = cones.stream().map(this::extremeDual).toList();
    Candidate given =
        new Candidate.Infeasibility(
            duals.stream().map(dual -> Dual.of(toEightDigits(dual))).toList());
    Problem problem = withConstantSum(cones, duals, -1);
    Finding finding = check(problem, given);
    assertEquals(Status.INFEASIBLE, finding.status());

    double[] slope = new double[VARIABLES];
    double constant = 0;
    for (int k = 0; k < cones.size(); k++) {
      Matrix dual = ((Candidate.Infeasibility) finding.candidate()).duals().get(k).dense();
      assertTrue(
          cones.get(k) == ConeModel.ZERO || cones.get(k).margin(dual) >= -ROUND_OFF * dual.norm());
      problem.constraints().get(k).function().addAdjoint(1, dual, slope);
      constant += problem.constraints().get(k).function().constantDot(dual);
    }
    assertEquals(-1, constant, ROUND_OFF);
    assertEquals(0, Vectors.maxAbs(slope), ROUND_OFF);
    assertEquals(Status.FAILED, check(withConstantSum(cones, duals, 1), given).status());
  }

  @ParameterizedTest
  @MethodSource("cones")
  void eightDigitsOfATrueRayAreRefinedToAProof(List<ConeModel> cones) {
    double[] direction = {3, -7, 1};
    List<Constraint> constraints = new ArrayList<>();
    for (ConeModel cone : cones) {
      Matrix growth = extremeDual(cone).scale(cone == ConeModel.ZERO ? 0 : 1);
      Matrix first = integers(cone);
      Matrix second = integers(cone);
      constraints.add(
          cone.constraint(
              List.of(
                  cone.unit(SIZE),
                  first,
                  second,
                  growth.plus(-direction[0], first).plus(-direction[1], second))));
    }
    Problem problem =
        new Problem(VARIABLES, new Objective.Linear(new double[] {1, 2, 3}), constraints);
    Candidate given =
        new Candidate.Ray(toEightDigits(Matrix.vector(direction)).data(), new double[VARIABLES]);
    Finding finding = check(problem, given);
    assertEquals(Status.UNBOUNDED, finding.status());

    double[] refined = ((Candidate.Ray) finding.candidate()).direction();
    assertEquals(-1, Vectors.dot(problem.cost(), refined), ROUND_OFF);
    for (int k = 0; k < cones.size(); k++) {
      assertTrue(cones.get(k).margin(constraints.get(k).function().linear(refined)) >= -ROUND_OFF);
    }
    assertEquals(
        Status.FAILED,
        check(
                new Problem(
                    3, new Objective.Linear(new double[] {-1, -2, -3}), problem.constraints()),
                given)
            .status());
  }

  /** The poles are -1 to -order, and the first state is the sum of (-1)^(k-1) C(order, k) e^-kt. */
  @ParameterizedTest
  @ValueSource(ints = {11, 13, 15})
  void aStableCompanionFormIsNotProvedUnstable(int order) {
    double[] polynomial = Matrix.identity(order + 1).column(0);
    for (int pole = 1; pole <= order; pole++) {
      for (int i = pole; i >= 0; i--) {
        polynomial[i] = pole * polynomial[i] + (i > 0 ? polynomial[i - 1] : 0);
      }
    }
    assertGramianIsRefused(
        Matrix.of(order, order, (i, j) -> i == order - 1 ? -polynomial[j] : j == i + 1 ? 1 : 0),
        Matrix.of(order, order, (i, j) -> companionGramian(order, i, j)).symmetrize());
  }

  private static double companionGramian(int order, int i, int j) {
    BigDecimal sum = BigDecimal.ZERO;
    for (int k = 1; k <= order; k++) {
      for (int l = 1; l <= order; l++) {
        sum =
            sum.add(
                mode(order, k, i)
                    .multiply(mode(order, l, j))
                    .divide(new BigDecimal(k + l), new MathContext(80)));
      }
    }
    return sum.doubleValue();
  }

  private static BigDecimal mode(int order, int k, int derivative) {
    return new BigDecimal(-k)
        .pow(derivative)
        .multiply(new BigDecimal(Math.pow(-1, k - 1) * binomial(order, k)));
  }

  private static long binomial(int n, int k) {
    return k == 0 ? 1 : binomial(n - 1, k - 1) * n / k;
  }

  @ParameterizedTest
  @ValueSource(doubles = {2, 3, 10})
  void aChainOfTwentyLagsIsNotProvedUnstable(double gain) {
    assertGramianIsRefused(
        Matrix.of(20, 20, (i, j) -> i == j ? -1 : i == j + 1 ? gain : 0),
        Matrix.of(20, 20, (i, j) -> binomial(i + j, i) * Math.pow(gain / 2, i + j) / 2));
  }

  /**
   * With A Z + Z A' = -e_1 e_1', Z refutes A'P + P A <= -I but for a residual of 1, which is tiny
   * beside its trace.
   */
  private static void assertGramianIsRefused(Matrix a, Matrix gramian) {
    int order = a.rows();
    MatrixVariable p = MatrixVariable.symmetric(order, 0);
    int count = order * (order + 1) / 2;
    AffineFunction decay =
        Samples.lyapunov(a, p)
            .add(FunctionBuilder.CONSTANT, 0, 0, Matrix.identity(order).scale(-1))
            .symmetric();
    AffineFunction positive =
        new FunctionBuilder("P", order, order)
            .addProduct(0, 0, 1, null, p, false, null)
            .symmetric();
    double[] slope = new double[count];
    decay.addAdjoint(1, gramian, slope);
    assertTrue(Vectors.maxAbs(slope) < -1e-8 * decay.constantDot(gramian), "it should look true");

    Problem problem =
        new Problem(
            count,
            new Objective.Linear(new double[count]),
            Stream.of(decay, positive).map(ConeModel.SEMIDEFINITE::constraint).toList());
    Candidate given =
        new Candidate.Infeasibility(List.of(Dual.of(gramian), Dual.of(new Matrix(order, order))));
    assertEquals(Status.FAILED, check(problem, given).status(), "in natural units");
    assertEquals(
        Status.FAILED,
        new Certifier(problem, Scaling.identity(problem), 1e-8).check(given).status(),
        "in the user's units");
  }

  @Test
  void aLargeSolutionIsNoInfeasibility() {
    // x >= y + 1 and y >= (1 - 1e-9) x hold from x = 1e9 on.
    Problem problem =
        new Problem(
            2,
            new Objective.Feasibility(),
            List.of(
                Samples.rows(
                    Constraint.Entrywise.Kind.NONNEGATIVE,
                    new double[] {-1, 1, -1},
                    new double[] {0, 1e-9 - 1, 1})));
    Finding finding =
        check(problem, new Candidate.Infeasibility(List.of(Dual.of(Matrix.vector(1, 1)))));
    assertEquals(Status.FAILED, finding.status());
    assertEquals(1e9, finding.leastSolution(), 1e4);
  }
}

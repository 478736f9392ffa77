package org.eigenbridge.solvers.cones;

import static org.eigenbridge.solvers.Samples.assertClose;
import static org.eigenbridge.solvers.cones.ConeModel.NONNEGATIVE;
import static org.eigenbridge.solvers.cones.ConeModel.SECOND_ORDER;
import static org.eigenbridge.solvers.cones.ConeModel.SEMIDEFINITE;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eigenbridge.solvers.Samples;
import org.eigenbridge.solvers.cones.ConeIterate.Move;
import org.eigenbridge.solvers.kkt.Couplings;
import org.eigenbridge.solvers.kkt.Coverage;
import org.eigenbridge.solvers.kkt.DenseSink;
import org.eigenbridge.solvers.linalg.Cholesky;
import org.eigenbridge.solvers.linalg.Eigen;
import org.eigenbridge.solvers.linalg.GramRoot;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.linalg.Vectors;
import org.eigenbridge.solvers.problem.AffineFunction;
import org.eigenbridge.solvers.problem.Constraint;
import org.eigenbridge.solvers.problem.FunctionBuilder;
import org.eigenbridge.solvers.problem.MatrixVariable;
import org.eigenbridge.solvers.problem.Operator;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The identities that every cone and every kind of iterate must satisfy. */
class ConeIdentitiesTest {
  private static final int VARIABLES = 16;
  private static final double ROUND_OFF = 1e4 * Vectors.EPSILON;

  /** The relative accuracies that the three ways to the boundary are built for. */
  private static final double DIRECT = ROUND_OFF;

  private static final double BISECTED = 0x1p-12;
  private static final double LANCZOS = 1e-2;

  private final Samples samples = new Samples(1);

  /** Constraints that make up one iterate of this kind. */
  record Case(String name, Class<?> kind, double stepAccuracy, List<Constraint> constraints) {
    Case(String name, Class<?> kind, double stepAccuracy, Constraint... constraints) {
      this(name, kind, stepAccuracy, List.of(constraints));
    }

    ConeModel model() {
      return ConeModel.of(constraints.get(0));
    }

    List<Matrix> parts(ConeIterate iterate, Matrix whole) {
      Matrix[] parts = new Matrix[constraints.size()];
      iterate.split(whole, parts);
      return List.of(parts);
    }

    @Override
    public String toString() {
      return name;
    }
  }

  static Stream<Case> cases() {
    Samples data = new Samples(2);
    return Stream.of(
        new Case(
            "dense LMI", SemidefiniteIterate.class, DIRECT, SEMIDEFINITE.random(data, 17, 2, 12)),
        new Case("LMI of products", SemidefiniteIterate.class, DIRECT, products(data, 18)),
        new Case("proportional LMI", SemidefiniteIterate.class, DIRECT, proportional(data, 17)),
        new Case("sparse LMI", SemidefiniteIterate.class, LANCZOS, tridiagonal(data, 45)),
        new Case("sparse factor", SemidefiniteIterate.class, LANCZOS, tridiagonal(data, 150)),
        new Case(
            "mixed orders",
            SemidefiniteBatch.class,
            BISECTED,
            SEMIDEFINITE.random(data, 1, 0, 2),
            SEMIDEFINITE.random(data, 16, 1, 6),
            SEMIDEFINITE.random(data, 3, 9, 15),
            tridiagonal(data, 7)),
        new Case(
            "batch of products",
            SemidefiniteBatch.class,
            BISECTED,
            products(data, 6),
            products(data, 4)),
        new Case(
            "proportional batch",
            SemidefiniteBatch.class,
            BISECTED,
            proportional(data, 5),
            proportional(data, 2)),
        new Case(
            "many blocks",
            SemidefiniteBatch.class,
            BISECTED,
            IntStream.range(0, 70)
                .mapToObj(b -> SEMIDEFINITE.random(data, 1 + b % 4, b % 14, b % 14 + 3))
                .toList()),
        new Case(
            "rows",
            NonnegativeIterate.class,
            DIRECT,
            NONNEGATIVE.random(data, 5, 0, 6),
            NONNEGATIVE.random(data, 3, 4, 13)),
        new Case(
            "second-order", SecondOrderIterate.class, DIRECT, SECOND_ORDER.random(data, 6, 3, 14)),
        new Case(
            "second-order of disjoint rows",
            SecondOrderIterate.class,
            DIRECT,
            SECOND_ORDER.constraint(
                new FunctionBuilder("ball", 3, 1)
                    .add(1, 0, 0, 2)
                    .add(4, 1, 0, 1)
                    .add(7, 2, 0, -3)
                    .entrywise())),
        new Case(
            "second-order with no tail",
            SecondOrderIterate.class,
            DIRECT,
            SECOND_ORDER.random(data, 1, 0, 3)));
  }

  private static Constraint products(Samples data, int order) {
    FunctionBuilder builder =
        new FunctionBuilder("F", order, order).addSymmetric(2, 0, 1, 3).addSymmetric(14, 2, 2, 1);
    for (MatrixVariable variable :
        List.of(
            MatrixVariable.symmetric(3, 0),
            MatrixVariable.full(2, 3, 6),
            MatrixVariable.ofPattern(2, 2, new int[] {13, -1, 0, 13}))) {
      Matrix left = data.matrix(order - 1, variable.rows());
      Matrix right = data.matrix(variable.columns(), order - 2);
      builder
          .addProduct(1, 0, 1, left, variable, false, right)
          .addProduct(0, 1, 1, right.transpose(), variable, true, left.transpose());
    }
    return SEMIDEFINITE.constraint(builder.symmetric());
  }

  /** Every coefficient is a multiple of one of two matrices. */
  private static Constraint proportional(Samples data, int order) {
    List<Matrix> shapes = List.of(data.symmetric(order), data.symmetric(order));
    return SEMIDEFINITE.constraint(
        IntStream.range(0, 9)
            .mapToObj(k -> shapes.get(k % 2).times(k % 3 == 0 ? 0.3 * k + 1 : Math.pow(-2, k - 5)))
            .toList());
  }

  private static Constraint tridiagonal(Samples data, int order) {
    FunctionBuilder builder = new FunctionBuilder("F", order, order);
    for (int i = 1; i < order; i++) {
      builder.addSymmetric(i % 5, i, i - 1, data.random().nextGaussian());
      builder.addSymmetric(5 + i % 3, i, i, data.random().nextGaussian());
    }
    return SEMIDEFINITE.constraint(builder.symmetric());
  }

  @ParameterizedTest
  @CsvSource({"45,false", "150,true"})
  void theSparseCasesReachBothKindsOfFactor(int order, boolean sparseFactor) {
    AffineFunction function = (AffineFunction) tridiagonal(samples, order).function();
    assertEquals(sparseFactor, Pattern.ofSparse(function).orElseThrow().hasSparseFactor());
  }

  private ConeIterate iterate(Case given) {
    List<ConeIterate> iterates =
        Interior.iterates(
            given.constraints, Interior.position(given.constraints, VARIABLES, samples));
    assertEquals(List.of(given.kind), iterates.stream().map(Object::getClass).toList());
    return iterates.get(0);
  }

  static Matrix assembled(ConeIterate iterate) {
    return new DenseSink(VARIABLES).sumOf(List.of(iterate)).mirrorLower();
  }

  private Matrix element(Case given, ConeIterate iterate) {
    return iterate.joined(member -> given.model().element(samples, member.function().size()));
  }

  @ParameterizedTest
  @MethodSource("cases")
  void theNewtonMatrixIsTheResponseToEachVariable(Case given) {
    ConeIterate iterate = iterate(given);
    Matrix matrix = assembled(iterate);
    assertClose(Interior.newtonMatrix(List.of(iterate), VARIABLES), matrix, ROUND_OFF);
    iterate.prepareFactored();
    assertClose(Interior.newtonMatrix(List.of(iterate), VARIABLES), matrix, ROUND_OFF);
  }

  @ParameterizedTest
  @MethodSource("cases")
  void theRootSquaresToTheNewtonMatrix(Case given) {
    ConeIterate iterate = iterate(given);
    GramRoot root = new GramRoot(VARIABLES);
    iterate.addRootTo(root, VARIABLES);
    assertClose(assembled(iterate), root.root().gram(), ROUND_OFF);
  }

  @ParameterizedTest
  @MethodSource("cases")
  void theCouplingsCoverTheNewtonMatrix(Case given) {
    Couplings couplings = new Couplings(VARIABLES);
    given.constraints.forEach(one -> Cone.of(one).addCouplings(one.function(), couplings));
    Matrix matrix = assembled(iterate(given));
    assertClose(matrix, matrix.timesEntries(Coverage.of(couplings)), 0);
  }

  @ParameterizedTest
  @MethodSource("cases")
  void movesSatisfyTheLinearisedCentringCondition(Case given) {
    ConeIterate iterate = iterate(given);
    assembled(iterate);
    assertPredictsAndCorrects(given, iterate);
    iterate.updateResidual(samples.matrix(VARIABLES, 1));
    assertPredictsAndCorrects(given, iterate);
    iterate.prepareFactored();
    assertPredictsAndCorrects(given, iterate);
  }

  private void assertPredictsAndCorrects(Case given, ConeIterate iterate) {
    Move none = new Move(iterate.slack().times(0), iterate.dual().times(0));
    iterate.aim(0, null);
    Move predictor = assertCentres(given, iterate, 0, none);
    iterate.aim(0.7, predictor);
    assertCentres(given, iterate, 0.7, predictor);
  }

  private Move assertCentres(Case given, ConeIterate iterate, double target, Move predictor) {
    Move move = iterate.moveFor(samples.matrix(VARIABLES, 1));
    for (int k = 0; k < given.constraints.size(); k++) {
      int index = k;
      UnaryOperator<Matrix> part = whole -> given.parts(iterate, whole).get(index);
      Matrix residual =
          given
              .model()
              .centringResidual(
                  part.apply(iterate.slack()),
                  part.apply(iterate.dual()),
                  target,
                  new Move(part.apply(move.slack()), part.apply(move.dual())),
                  new Move(part.apply(predictor.slack()), part.apply(predictor.dual())));
      assertEquals(0, residual.maxAbs(), ROUND_OFF * move.dual().norm() * iterate.slack().maxAbs());
    }
    Matrix expected = new Matrix(VARIABLES, 1);
    Matrix aimed = new Matrix(VARIABLES, 1);
    iterate
        .map()
        .addAdjoint(
            1, iterate.dual().plus(iterate.moveFor(new Matrix(VARIABLES, 1)).dual()), expected);
    iterate.addAimedAdjoint(aimed);
    assertClose(expected, aimed, ROUND_OFF);
    return move;
  }

  @ParameterizedTest
  @MethodSource("cases")
  void stepsToTheBoundaryAgreeWithEigenvalues(Case given) {
    ConeIterate iterate = iterate(given);
    Matrix slackChange = iterate.map().linear(samples.matrix(VARIABLES, 1));
    assertSteps(given, iterate, iterate.slack(), slackChange, iterate::slackStepToBoundary);
    assertSteps(
        given, iterate, iterate.dual(), element(given, iterate), iterate::dualStepToBoundary);
  }

  private static void assertSteps(
      Case given,
      ConeIterate iterate,
      Matrix point,
      Matrix direction,
      ToDoubleFunction<Matrix> step) {
    // Pointing inwards, the boundary is never met.
    assertTrue(step.applyAsDouble(point) >= 1.2);
    Matrix change = direction.minus(point);
    change = fastestFall(given, iterate, point, change) > 0 ? change : change.scale(-1);
    double fall = fastestFall(given, iterate, point, change);
    for (double length : new double[] {1e-6, 0.3, 1.1}) {
      assertEquals(
          length,
          step.applyAsDouble(change.times(1 / (fall * length))),
          given.stepAccuracy * length);
    }
  }

  /** The inverse of the step to the boundary. */
  private static double fastestFall(Case given, ConeIterate iterate, Matrix point, Matrix change) {
    List<Matrix> points =
        given.parts(iterate, point).stream().map(given.model()::asMatrix).toList();
    List<Matrix> changes =
        given.parts(iterate, change).stream().map(given.model()::asMatrix).toList();
    return -Vectors.min(
        Vectors.of(
            points.size(),
            k -> Eigen.smallest(Cholesky.of(points.get(k)).orElseThrow().whiten(changes.get(k)))));
  }

  @ParameterizedTest
  @MethodSource("cases")
  void pointsOutsideAreNotTaken(Case given) {
    ConeIterate iterate = iterate(given);
    Matrix slack = iterate.slack().copy();
    Matrix dual = iterate.dual().copy();
    for (double factor : new double[] {-1, 0, Double.NaN}) {
      assertFalse(iterate.setSlack(slack.times(factor)), "a slack times " + factor);
      assertFalse(iterate.setDual(dual.times(factor)), "a dual times " + factor);
    }
    assertClose(slack, iterate.slack(), 0);
    assertClose(dual, iterate.dual(), 0);
  }

  @ParameterizedTest
  @MethodSource("cases")
  void theOperatorIsThatOfTheFunctionsAndHasItsAdjoint(Case given) {
    ConeIterate iterate = iterate(given);
    Operator map = iterate.map();
    Matrix x = samples.matrix(VARIABLES, 1);
    Matrix dual = element(given, iterate);
    assertClose(
        iterate.joined(member -> member.function().value(x.data())), map.value(x), ROUND_OFF);
    Matrix adjoint = new Matrix(VARIABLES, 1);
    map.addAdjoint(-2, dual, adjoint);
    double tolerance = ROUND_OFF * map.value(x).norm() * dual.norm();
    assertEquals(-2 * map.linear(x).dot(dual), adjoint.dot(x), tolerance);
    assertEquals(map.value(x).minus(map.linear(x)).dot(dual), map.constantDot(dual), tolerance);
  }

  @ParameterizedTest
  @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "ZERO")
  void centringTakesSlackAndDualToOneElement(ConeModel model) {
    Matrix slack = model.movedInside(model.element(samples, 6));
    Matrix dual = model.movedInside(model.element(samples, 6));
    Automorphism map = model.cone().centring(slack, dual, 0.3);
    Matrix common = map.ofValue().apply(slack);
    assertTrue(model.margin(common) > 0);
    assertClose(dual.times(1 / 0.3), map.ofDual().apply(common), ROUND_OFF);
    Matrix onBoundary = slack.minus(model.unit(6));
    assertEquals(0, model.margin(map.ofValue().apply(onBoundary)), ROUND_OFF);
    assertEquals(model.cone().degree(6), model.unit(6).dot(model.unit(6)));
  }

  @ParameterizedTest
  @EnumSource
  void theMapsOfCentringAreAdjoint(ConeModel model) {
    Automorphism map =
        model
            .cone()
            .centring(
                model.movedInside(model.element(samples, 6)),
                model.movedInside(model.element(samples, 6)),
                0.3);
    Matrix value = model.element(samples, 6);
    Matrix dual = model.element(samples, 6);
    assertEquals(
        map.ofValue().apply(value).dot(dual), value.dot(map.ofDual().apply(dual)), ROUND_OFF);
  }

  @ParameterizedTest
  @EnumSource
  void theShortfallIsZeroInsideAndTheLackOfMarginOutside(ConeModel model) {
    Cone cone = model.cone();
    double[] exact = new double[6];
    double[] units = Vectors.filled(6, 4);
    Matrix inside = model.movedInside(model.element(samples, 6));
    assertEquals(0, cone.dualShortfall(inside, exact, units).share());
    assertEquals(
        0,
        cone.shortfall(model == ConeModel.ZERO ? inside.times(0) : inside, exact, units).share());

    Matrix outside = inside.plus(-1.25, model.unit(6));
    double lack = -model.margin(outside);
    Shortfall shortfall = cone.shortfall(outside, exact, units);
    assertEquals(1.05 * lack, Vectors.maxAbs(shortfall.amounts()), 0.05 * lack + ROUND_OFF);
    assertEquals(Vectors.maxAbs(shortfall.amounts()) / 4, shortfall.share(), ROUND_OFF);
    assertEquals(
        model != ConeModel.ZERO,
        cone.shortfall(inside, Vectors.filled(6, 1e-3), units).share() == 0);
    assertTrue(cone.shortfall(inside, Vectors.filled(6, 2), units).share() > 0);
  }
}

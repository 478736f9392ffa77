package org.eigenbridge.service.codec;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.eigenbridge.solvers.lifting.ConvexQuadratics;
import org.eigenbridge.solvers.lifting.Definition;
import org.eigenbridge.solvers.lifting.Lifting;
import org.eigenbridge.solvers.problem.AffineFunction;
import org.eigenbridge.solvers.problem.Constraint;
import org.eigenbridge.solvers.problem.Constraint.Entrywise;
import org.eigenbridge.solvers.problem.Constraint.MatrixInequality;
import org.eigenbridge.solvers.problem.FunctionBuilder;
import org.eigenbridge.solvers.problem.InvalidProblemException;
import org.eigenbridge.solvers.problem.LinearMap;
import org.eigenbridge.solvers.problem.MatrixVariable;
import org.eigenbridge.solvers.problem.Objective;
import org.eigenbridge.solvers.problem.Problem;
import org.eigenbridge.solvers.problem.SmoothFunction;
import org.eigenbridge.v1.MatrixFunction;

/** Turns a problem message into the solvers' form. */
final class ProblemDecoder {
  private static final String OBJECTIVE = "the objective";

  private final int variableCount;
  private final List<MatrixVariable> variables;
  private final Callbacks callbacks;
  private final Map<Integer, SmoothFunction> nonlinear = new HashMap<>();
  private final Set<Integer> scalarInequalities = new HashSet<>();
  private final BitSet inNonlinearTerms = new BitSet();
  private int objectiveSign;

  private ProblemDecoder(int variableCount, List<MatrixVariable> variables, Callbacks callbacks) {
    this.variableCount = variableCount;
    this.variables = variables;
    this.callbacks = callbacks;
  }

  /** What a problem is decoded for. */
  enum Use {
    /** A method that takes any convex problem. */
    CONVEX_METHOD,
    /** One that takes products of variables as they are. */
    OTHER_METHOD,
    /** A file, which holds no penalties. */
    FILE
  }

  /** Registers the problem's callback terms with {@code callbacks}. */
  static Restatement decode(org.eigenbridge.v1.Problem message, Callbacks callbacks, Use use) {
    int count = message.getVariableCount();
    if (count < 0) {
      throw new InvalidProblemException("variable_count must be 0 or more, but is " + count);
    }
    List<MatrixVariable> variables = new ArrayList<>();
    for (int k = 0; k < message.getMatrixVariablesCount(); k++) {
      variables.add(VariableDecoder.decode(k, message.getMatrixVariables(k), count));
    }
    ProblemDecoder decoder = new ProblemDecoder(count, variables, callbacks);
    Objective objective = decoder.objective(message.getObjective());
    List<Constraint> constraints = new ArrayList<>();
    for (int k = 0; k < message.getConstraintsCount(); k++) {
      constraints.add(decoder.constraint(k, message.getConstraints(k)));
    }
    List<Definition> definitions =
        message.getMatrixVariablesList().stream()
            .filter(variable -> variable.hasDefinition())
            .map(variable -> new DefinitionDecoder(variable, decoder::terms).decode())
            .toList();
    Problem problem = new Problem(count, objective, constraints, decoder.nonlinear);
    return decoder.restated(problem.withData(Problem.Data.of(problem)), definitions, use);
  }

  private Restatement restated(Problem given, List<Definition> definitions, Use use) {
    boolean penalties = use == Use.CONVEX_METHOD;
    Optional<ConvexQuadratics> convex =
        given.isConvex() || use == Use.OTHER_METHOD
            ? Optional.empty()
            : ConvexQuadratics.of(given, objectiveSign, scalarInequalities);
    if (convex.isPresent()) {
      List<Definition> all =
          Stream.concat(definitions.stream(), convex.get().definitions().stream()).toList();
      return new Restatement(
          new Lifting(convex.get().problem(), all, penalties), variableCount, 0, Set.of());
    }
    for (Definition definition : definitions) {
      if (!inNonlinearTerms
          .get(definition.first(), definition.first() + definition.count())
          .isEmpty()) {
        throw new InvalidProblemException(
            "a product of variables or a nonlinear function is not convex in "
                + definition.label());
      }
    }
    return new Restatement(
        new Lifting(given, definitions, penalties),
        variableCount,
        objectiveSign,
        scalarInequalities);
  }

  private Objective objective(org.eigenbridge.v1.Objective message) {
    return switch (message.getKindCase()) {
      case MINIMIZE -> linear(message.getMinimize(), /* maximize= */ false);
      case MAXIMIZE -> linear(message.getMaximize(), /* maximize= */ true);
      case MAX_EIGENVALUE ->
          new Objective.MaxEigenvalue(
              smooth(Problem.OBJECTIVE, OBJECTIVE, message.getMaxEigenvalue(), 1));
      case SPECTRAL_RADIUS ->
          new Objective.SpectralRadius(symmetric(OBJECTIVE, message.getSpectralRadius()));
      case EIGENVALUE_SUM ->
          new Objective.EigenvalueSum(
              symmetric(OBJECTIVE, message.getEigenvalueSum().getFunction()),
              message.getEigenvalueSum().getCount());
      case GENERALIZED_EIGENVALUE ->
          new Objective.GeneralizedEigenvalue(
              symmetric(OBJECTIVE + "'s F", message.getGeneralizedEigenvalue().getFunction()),
              symmetric(OBJECTIVE + "'s G", message.getGeneralizedEigenvalue().getWeight()));
      case KIND_NOT_SET -> {
        // A newer client's objective must not pass for a feasibility problem.
        if (!message.getUnknownFields().isEmpty()) {
          throw new InvalidProblemException(OBJECTIVE + " has no kind that this server knows");
        }
        yield new Objective.Feasibility();
      }
    };
  }

  private Objective linear(MatrixFunction function, boolean maximize) {
    if (function.getRows() != 1 || function.getColumns() != 1) {
      throw new InvalidProblemException(
          OBJECTIVE
              + " must be 1 x 1, but is "
              + Matrices.size(function.getRows(), function.getColumns()));
    }
    if (FunctionDecoder.isNonconvex(function)) {
      objectiveSign = maximize ? -1 : 1;
      return new Objective.MaxEigenvalue(
          smooth(Problem.OBJECTIVE, OBJECTIVE, function, objectiveSign));
    }
    return Objective.Linear.of(
        terms(OBJECTIVE, function, /* entrywise= */ true).entrywise(), variableCount, maximize);
  }

  static String label(int index, org.eigenbridge.v1.Constraint message) {
    String name = message.getName();
    return "constraint " + (index + 1) + (name.isEmpty() ? "" : " ('" + name + "')");
  }

  private Constraint constraint(int index, org.eigenbridge.v1.Constraint message) {
    String label = label(index, message);
    if (!message.hasFunction()) {
      throw new InvalidProblemException(label + " has no function");
    }
    MatrixFunction function = message.getFunction();
    return switch (message.getRelation()) {
      case RELATION_POSITIVE_SEMIDEFINITE ->
          new MatrixInequality(label, smooth(index, label, function, 1), /* strict= */ false);
      case RELATION_POSITIVE_DEFINITE ->
          new MatrixInequality(label, smooth(index, label, function, 1), /* strict= */ true);
      case RELATION_NONNEGATIVE -> nonnegative(index, label, function);
      case RELATION_ZERO -> entrywise(label, function, Entrywise.Kind.ZERO);
      case RELATION_SECOND_ORDER_CONE -> secondOrder(label, function);
      case RELATION_EXPONENTIAL_CONE -> new Constraint.Exponential(label, triple(label, function));
      case RELATION_POWER_CONE ->
          new Constraint.Power(label, triple(label, function), message.getExponent());
      case RELATION_UNSPECIFIED, UNRECOGNIZED ->
          throw new InvalidProblemException(label + " has no relation that this server knows");
    };
  }

  private Constraint nonnegative(int index, String label, MatrixFunction function) {
    if (function.getRows() == 1
        && function.getColumns() == 1
        && FunctionDecoder.isNonconvex(function)) {
      scalarInequalities.add(index);
      return new MatrixInequality(label, smooth(index, label, function, 1), /* strict= */ false);
    }
    return entrywise(label, function, Entrywise.Kind.NONNEGATIVE);
  }

  private Constraint entrywise(String label, MatrixFunction function, Entrywise.Kind kind) {
    FunctionBuilder terms = terms(label, function, /* entrywise= */ true);
    Matrices.checkFitsArray(label, function.getRows(), function.getColumns());
    return new Entrywise(label, terms.entrywise(), function.getRows(), function.getColumns(), kind);
  }

  private Constraint secondOrder(String label, MatrixFunction function) {
    if (function.getRows() < 1 || function.getColumns() != 1) {
      throw new InvalidProblemException(
          label
              + " is a second-order cone and must be one column that is not empty, but is "
              + Matrices.size(function.getRows(), function.getColumns()));
    }
    FunctionBuilder terms = terms(label, function, /* entrywise= */ true);
    Matrices.checkFitsArray(label, function.getRows(), 1);
    return new Constraint.SecondOrder(label, terms.entrywise());
  }

  private LinearMap triple(String label, MatrixFunction function) {
    if (function.getRows() != 3 || function.getColumns() != 1) {
      throw new InvalidProblemException(
          label
              + " is an exponential or power cone and must be 3 x 1, but is "
              + Matrices.size(function.getRows(), function.getColumns()));
    }
    return terms(label, function, /* entrywise= */ true).entrywise();
  }

  private AffineFunction symmetric(String label, MatrixFunction function) {
    return terms(label, function, /* entrywise= */ false).symmetric();
  }

  private FunctionBuilder terms(String label, MatrixFunction function, boolean entrywise) {
    if (FunctionDecoder.isNonconvex(function)) {
      throw new InvalidProblemException(
          label
              + " is not affine: products of variables and nonlinear functions may stand only in"
              + " a matrix inequality, a scalar inequality, max_eigenvalue or a scalar objective");
    }
    return new FunctionDecoder(label, function, variableCount, variables, callbacks, 1, entrywise)
        .affine();
  }

  /** The affine part of sign * function. If there is more, the whole is kept under the index. */
  private AffineFunction smooth(int index, String label, MatrixFunction function, int sign) {
    var terms =
        new FunctionDecoder(
            label, function, variableCount, variables, callbacks, sign, /* entrywise= */ false);
    AffineFunction given = terms.affine().symmetric();
    AffineFunction affine = sign == 1 ? given : given.times(sign);
    if (FunctionDecoder.isNonconvex(function)) {
      nonlinear.put(index, terms.nonlinear(affine));
      terms.markNonlinearVariables(inNonlinearTerms);
    }
    return affine;
  }
}

package org.eigenbridge.service.codec;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eigenbridge.solvers.lifting.Definition;
import org.eigenbridge.solvers.problem.FunctionBuilder;
import org.eigenbridge.solvers.problem.InvalidProblemException;
import org.eigenbridge.solvers.problem.LinearMap;
import org.eigenbridge.solvers.problem.Objective;
import org.eigenbridge.solvers.problem.Quadratic;
import org.eigenbridge.solvers.problem.QuadraticForm;
import org.eigenbridge.v1.ConvexFunction;
import org.eigenbridge.v1.MatrixFunction;

/** Turns a definition into the solvers' form, in which a complex argument is a real one. */
final class DefinitionDecoder {
  /** How far below 0, against the largest, an eigenvalue of a weight may lie. */
  private static final double WEIGHT_ERROR = 1e-9;

  private final org.eigenbridge.v1.Definition message;
  private final String label;
  private final int rows;
  private final int columns;
  private final Terms terms;
  private final Optional<ComplexParts> complex;

  /** Checks the terms of an affine function. */
  interface Terms {
    FunctionBuilder of(String label, MatrixFunction function, boolean entrywise);
  }

  DefinitionDecoder(org.eigenbridge.v1.MatrixVariable variable, Terms terms) {
    this.terms = terms;
    message = variable.getDefinition();
    rows = message.getArgument().getRows();
    columns = message.getArgument().getColumns();
    label = label(message);
    boolean entrywise = message.getFunction() == ConvexFunction.CONVEX_FUNCTION_ABS;
    if (rows < 1 || columns < 1) {
      throw new InvalidProblemException(label + " needs a row and a column");
    } else if (variable.getRows() != (entrywise ? rows : 1)
        || variable.getColumns() != (entrywise ? columns : 1)) {
      throw new InvalidProblemException(
          label
              + " is not "
              + Matrices.size(variable.getRows(), variable.getColumns())
              + " like its variable");
    } else if (FunctionDecoder.isNonconvex(message.getArgument())) {
      throw new InvalidProblemException(
          label
              + " needs an affine argument here: bound it by a new variable in a matrix inequality");
    }
    Matrices.checkFitsArray(label, 2 * rows, columns);
    complex =
        Optional.of(message.getArgument())
            .filter(ComplexParts::isComplex)
            .map(function -> ComplexParts.of(label, function));
  }

  /** For instance "the spectral norm of a 2 x 3 matrix". */
  static String label(org.eigenbridge.v1.Definition message) {
    MatrixFunction argument = message.getArgument();
    boolean vector = argument.getRows() == 1 || argument.getColumns() == 1;
    String name =
        switch (message.getFunction()) {
          case CONVEX_FUNCTION_FROBENIUS_NORM -> vector ? "the norm" : "the Frobenius norm";
          case CONVEX_FUNCTION_SPECTRAL_NORM -> vector ? "the norm" : "the spectral norm";
          case CONVEX_FUNCTION_NUCLEAR_NORM -> "the nuclear norm";
          case CONVEX_FUNCTION_ONE_NORM -> "the 1-norm";
          case CONVEX_FUNCTION_INFINITY_NORM -> "the infinity norm";
          case CONVEX_FUNCTION_UNSPECIFIED, UNRECOGNIZED ->
              throw new InvalidProblemException(
                  "a definition has no function that this server knows");
          default ->
              message
                  .getFunction()
                  .name()
                  .substring("CONVEX_FUNCTION_".length())
                  .toLowerCase(Locale.ROOT);
        };
    return name
        + " of a "
        + Matrices.size(argument.getRows(), argument.getColumns())
        + " expression";
  }

  /** Whether the argument is multiplied out, entry by entry. */
  static boolean isEntrywise(org.eigenbridge.v1.Definition message) {
    return switch (message.getFunction()) {
      case CONVEX_FUNCTION_MAX_EIGENVALUE,
          CONVEX_FUNCTION_MIN_EIGENVALUE,
          CONVEX_FUNCTION_SPECTRAL_RADIUS,
          CONVEX_FUNCTION_EIGENVALUE_SUM,
          CONVEX_FUNCTION_LOG_DET ->
          false;
      case CONVEX_FUNCTION_SPECTRAL_NORM, CONVEX_FUNCTION_NUCLEAR_NORM ->
          message.getArgument().getRows() == 1 || message.getArgument().getColumns() == 1;
      default -> true;
    };
  }

  Definition decode() {
    return isEntrywise(message)
        ? ofEntries(message.getFrom(), complex.isPresent() ? 2 : 1)
        : ofMatrix(message.getFrom(), complex.isPresent() ? 2 : 1);
  }

  /** The embedding of a complex matrix has so many copies of each eigenvalue or singular value. */
  private Definition ofMatrix(int first, int copies) {
    MatrixFunction real = complex.map(parts -> parts.embedded(1)).orElse(message.getArgument());
    FunctionBuilder matrix =
        terms.of(copies > 1 ? "the real form of " + label : label, real, /* entrywise= */ false);
    double share = 1.0 / copies;
    return switch (message.getFunction()) {
      case CONVEX_FUNCTION_MAX_EIGENVALUE ->
          new Definition.Spectral(
              label,
              first,
              new Objective.MaxEigenvalue(matrix.symmetric()),
              1,
              /* isNonnegative= */ false);
      case CONVEX_FUNCTION_MIN_EIGENVALUE ->
          new Definition.Spectral(
              label,
              first,
              new Objective.MaxEigenvalue(matrix.symmetric().times(-1)),
              -1,
              /* isNonnegative= */ false);
      case CONVEX_FUNCTION_SPECTRAL_RADIUS ->
          new Definition.Spectral(
              label,
              first,
              new Objective.SpectralRadius(matrix.symmetric()),
              1,
              /* isNonnegative= */ true);
      case CONVEX_FUNCTION_EIGENVALUE_SUM ->
          new Definition.Spectral(
              label,
              first,
              new Objective.EigenvalueSum(matrix.symmetric(), copies * count()),
              share,
              /* isNonnegative= */ false);
      case CONVEX_FUNCTION_SPECTRAL_NORM ->
          new Definition.Spectral(
              label,
              first,
              new Objective.MaxEigenvalue(matrix.dilation()),
              1,
              /* isNonnegative= */ true);
      case CONVEX_FUNCTION_NUCLEAR_NORM ->
          new Definition.Nuclear(label, first, matrix.dilation(), copies * rows, share);
      default -> new Definition.LogDet(label, first, matrix.symmetric(), share);
    };
  }

  private int count() {
    if (message.getCount() < 1 || message.getCount() > rows) {
      throw new InvalidProblemException(
          label + " needs a count from 1 to " + rows + ", not " + message.getCount());
    }
    return message.getCount();
  }

  /** Each entry takes {@code width} rows: its real part, and then any imaginary one. */
  private Definition ofEntries(int first, int width) {
    return switch (message.getFunction()) {
      case CONVEX_FUNCTION_SUM_SQUARES ->
          new Definition.Squares(label, first, entries(/* byRows= */ false));
      case CONVEX_FUNCTION_QUAD_FORM ->
          quadForm(first, weight(width), entries(/* byRows= */ false));
      case CONVEX_FUNCTION_ABS ->
          new Definition.Lengths(label, first, entries(/* byRows= */ true), width);
      case CONVEX_FUNCTION_ONE_NORM ->
          new Definition.LargestSum(label, first, entries(/* byRows= */ false), width, rows);
      case CONVEX_FUNCTION_INFINITY_NORM ->
          new Definition.LargestSum(label, first, entries(/* byRows= */ true), width, columns);
      default ->
          new Definition.Lengths(
              label, first, entries(/* byRows= */ false), width * rows * columns);
    };
  }

  private LinearMap entries(boolean byRows) {
    List<LinearMap> parts =
        complex
            .map(both -> Stream.of(both.real(), both.imaginary()))
            .orElse(Stream.of(message.getArgument()))
            .map(part -> terms.of(label, part, /* entrywise= */ true).entrywise())
            .toList();
    return LinearMap.stacked(
        IntStream.range(0, rows * columns)
            .map(k -> byRows ? k / columns + k % columns * rows : k)
            .boxed()
            .flatMap(k -> parts.stream().map(part -> part.row(k)))
            .toList());
  }

  /** For Q = R + iJ and v = a + ib, the form is a'R a + b'R b + b'J a - a'J b. */
  private QuadraticForm weight(int width) {
    String name = weightName();
    if (columns != 1) {
      throw new InvalidProblemException(label + " needs one column");
    }
    Matrices.checkOrder(name, message.getWeight(), rows);
    QuadraticForm form = new QuadraticForm();
    Matrices.forEachFinite(
        name,
        message.getWeight().toBuilder().clearImaginary().build(),
        (i, j, value) ->
            IntStream.range(0, width)
                .forEach(part -> form.add(width * i + part, width * j + part, value)));
    if (width > 1 && message.getWeight().hasImaginary()) {
      Matrices.forEachFinite(
          name,
          Matrices.imaginaryPart(name, message.getWeight()),
          (i, j, value) -> {
            form.add(2 * i + 1, 2 * j, value);
            form.add(2 * i, 2 * j + 1, -value);
          });
    }
    return form;
  }

  private String weightName() {
    return "the weight in " + label;
  }

  private Definition quadForm(int first, QuadraticForm weight, LinearMap entries) {
    return new Definition.Squares(
        label,
        first,
        weight.requiredRoot(weightName(), WEIGHT_ERROR).after(entries),
        new Quadratic(entries, Optional.of(weight.matrix(entries.size()))));
  }
}

package org.eigenbridge.solvers.lifting;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.eigenbridge.solvers.problem.AffineFunction;
import org.eigenbridge.solvers.problem.Constraint;
import org.eigenbridge.solvers.problem.FunctionBuilder;
import org.eigenbridge.solvers.problem.LinearMap;
import org.eigenbridge.solvers.problem.MatrixVariable;
import org.eigenbridge.solvers.problem.Problem;
import org.eigenbridge.solvers.transform.Epigraph;

/**
 * The constraints that put a definition's variable above its function, or below a concave one
 * (Ben-Tal and Nemirovski, Lectures on Modern Convex Optimization). Products stay factored.
 */
final class Bounds {
  final List<Constraint> constraints = new ArrayList<>();

  /** The length of x with the variables that these add. */
  int count;

  Bounds(int count) {
    this.count = count;
  }

  /** The size is that which the variable is expected to have, or 0. */
  void add(Definition definition, double size) {
    if (definition instanceof Definition.Spectral spectral) {
      addSpectral(spectral);
    } else if (definition instanceof Definition.Nuclear nuclear) {
      addNuclear(nuclear);
    } else if (definition instanceof Definition.LogDet logDet) {
      addLogDet(logDet);
    } else if (definition instanceof Definition.Squares squares) {
      addSquares(squares, size);
    } else if (definition instanceof Definition.LargestSum largest) {
      addLargestSum(largest);
    } else {
      addLengths((Definition.Lengths) definition);
    }
  }

  private int allocate(long more) {
    int first = count;
    count = Math.toIntExact(count + more);
    return first;
  }

  private void addRows(Definition definition, LinearMap rows) {
    constraints.add(
        new Constraint.Entrywise(definition.label(), rows, Constraint.Entrywise.Kind.NONNEGATIVE));
  }

  private void addInequality(Definition definition, AffineFunction function) {
    constraints.add(new Constraint.MatrixInequality(definition.label(), function, false));
  }

  private void addSpectral(Definition.Spectral definition) {
    Problem epigraph =
        new Epigraph(new Problem(count, definition.function(), List.of()), definition.function())
            .problem();
    count = epigraph.variableCount();
    epigraph
        .constraints()
        .forEach(lmi -> addInequality(definition, (AffineFunction) lmi.function()));
    addRows(
        definition,
        LinearMap.ofVariable(definition.first(), 1 / definition.scale())
            .plus(LinearMap.ofRow(epigraph.cost(), 0).times(-1)));
  }

  /** [U E; E' V] >= 0, with 2 t >= tr U + tr V. */
  private void addNuclear(Definition.Nuclear definition) {
    int order = definition.argument().size();
    FunctionBuilder corners = new FunctionBuilder(definition.label(), order, order);
    FunctionBuilder row =
        new FunctionBuilder(definition.label(), 1, 1)
            .add(definition.first(), 0, 0, 2 / definition.scale());
    int offset = 0;
    for (int size : new int[] {definition.rows(), order - definition.rows()}) {
      MatrixVariable corner = MatrixVariable.symmetric(size, allocate(size * (size + 1L) / 2));
      corners.addProduct(offset, offset, 1, null, corner, false, null);
      IntStream.range(0, size).forEach(i -> row.add(corner.index(i, i), 0, 0, -1));
      offset += size;
    }
    addInequality(definition, definition.argument().plus(corners.symmetric()));
    addRows(definition, row.entrywise());
  }

  /** [F L; L' Diag(L)] >= 0 for a lower triangular L, with t <= the sum of log L_ii. */
  private void addLogDet(Definition.LogDet definition) {
    int order = definition.argument().size();
    int[] pattern = new int[order * order];
    for (int j = 0; j < order; j++) {
      for (int i = j; i < order; i++) {
        pattern[i + j * order] = allocate(1) + 1;
      }
    }
    MatrixVariable lower = MatrixVariable.ofPattern(order, order, pattern);
    FunctionBuilder rest =
        new FunctionBuilder(definition.label(), 2 * order, 2 * order)
            .addProduct(0, order, 1, null, lower, false, null)
            .addProduct(order, 0, 1, null, lower, true, null);
    FunctionBuilder row =
        new FunctionBuilder(definition.label(), 1, 1)
            .add(definition.first(), 0, 0, -1 / definition.scale());
    for (int i = 0; i < order; i++) {
      int logarithm = allocate(1);
      rest.add(lower.index(i, i), order + i, order + i, 1);
      row.add(logarithm, 0, 0, 1);
      constraints.add(
          new Constraint.Exponential(
              definition.label(),
              LinearMap.stacked(
                  List.of(
                      LinearMap.ofVariable(logarithm, 1),
                      LinearMap.ofConstant(new double[] {1}),
                      LinearMap.ofVariable(lower.index(i, i), 1)))));
    }
    addInequality(definition, definition.argument().withOrder(2 * order).plus(rest.symmetric()));
    addRows(definition, row.entrywise());
  }

  /** |(t / k - k, 2 s)| <= t / k + k. It keeps its digits where k is about |s|. */
  private void addSquares(Definition.Squares definition, double size) {
    double guess = size > 0 ? Math.sqrt(size) : definition.argument().constant().norm();
    double k = guess > 0 ? Math.scalb(1.0, Math.getExponent(guess)) : 1;
    LinearMap level = LinearMap.ofVariable(definition.first(), 1 / k);
    constraints.add(
        new Constraint.SecondOrder(
            definition.label(),
            LinearMap.stacked(
                List.of(
                    level.withConstant(new double[] {k}),
                    level.withConstant(new double[] {-k}),
                    definition.argument().times(2))),
            Optional.of(definition.stated().times(4))
                .filter(stated -> stated.matrix().isPresent())));
  }

  private void addLengths(Definition.Lengths definition) {
    LinearMap entries = definition.argument();
    int width = definition.width();
    List<LinearMap> levels =
        IntStream.range(0, definition.count())
            .mapToObj(k -> LinearMap.ofVariable(definition.first() + k, 1))
            .toList();
    if (width == 1) {
      LinearMap all = LinearMap.stacked(levels);
      addRows(
          definition, LinearMap.stacked(List.of(all.plus(entries), all.plus(entries.times(-1)))));
      return;
    }
    for (int k = 0; k < levels.size(); k++) {
      constraints.add(
          new Constraint.SecondOrder(
              definition.label(),
              LinearMap.stacked(List.of(levels.get(k), entries.rows(k * width, (k + 1) * width)))));
    }
  }

  private void addLargestSum(Definition.LargestSum definition) {
    Definition.Lengths terms =
        definition.terms(allocate(definition.argument().size() / definition.width()));
    addLengths(terms);
    FunctionBuilder rows =
        new FunctionBuilder(definition.label(), terms.count() / definition.length(), 1);
    for (int k = 0; k < terms.count(); k++) {
      rows.add(definition.first(), k / definition.length(), 0, k % definition.length() == 0 ? 1 : 0)
          .add(terms.first() + k, k / definition.length(), 0, -1);
    }
    addRows(definition, rows.entrywise());
  }
}

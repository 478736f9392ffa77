package org.eigenbridge.solvers.verify.systems;

import java.util.ArrayList;
import java.util.List;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.problem.InvalidProblemException;

/** The diagonal blocks of a perturbation, which maps the outputs of a matrix M to its inputs. */
public record Uncertainty(List<Block> blocks, int outputs, int inputs) {
  public enum Kind {
    FULL,
    COMPLEX_SCALAR,
    REAL_SCALAR
  }

  /** A block, with the rows (outputs) and columns (inputs) of M that it joins. */
  public record Block(Kind kind, int firstOutput, int outputs, int firstInput, int inputs) {}

  /**
   * Reads rows [r c], [r 0] and [-r 0], for an M of this size.
   *
   * @throws InvalidProblemException naming the row that is wrong, or the sizes that disagree
   */
  public static Uncertainty of(Matrix table, int outputs, int inputs) {
    if (table.rows() == 0 || table.columns() != 2) {
      throw new InvalidProblemException(
          "blocks must have two columns and a row for each block, but is "
              + (table.rows() + " x " + table.columns()));
    }
    List<Block> blocks = new ArrayList<>();
    long output = 0;
    long input = 0;
    for (int k = 0; k < table.rows(); k++) {
      Kind kind = kindOf(k, table.get(k, 0), table.get(k, 1));
      int rows = (int) Math.abs(table.get(k, 0));
      int columns = kind == Kind.FULL ? (int) table.get(k, 1) : rows;
      blocks.add(new Block(kind, (int) output, columns, (int) input, rows));
      output += columns;
      input += rows;
    }
    if (output != outputs || input != inputs) {
      throw new InvalidProblemException(
          ("the blocks add up to " + input + " x " + output + ", so M must be ")
              + (output + " x " + input + ", but is " + outputs + " x " + inputs));
    }
    return new Uncertainty(blocks, outputs, inputs);
  }

  private static Kind kindOf(int index, double rows, double columns) {
    String row = "row " + (index + 1) + " of blocks ";
    if (rows != (int) rows || columns != (int) columns) {
      throw new InvalidProblemException(
          row + "must hold whole numbers below 2^31, but is [" + rows + " " + columns + "]");
    }
    row += "is [" + (int) rows + " " + (int) columns + "], but ";
    if (rows == 0) {
      throw new InvalidProblemException(row + "a block needs 1 or more rows");
    } else if (columns < 0) {
      throw new InvalidProblemException(row + "only the first number may be negative");
    } else if (rows > 0) {
      return columns == 0 ? Kind.COMPLEX_SCALAR : Kind.FULL;
    } else if (columns == 0 || (rows == -1 && columns == 1)) {
      return Kind.REAL_SCALAR;
    }
    throw new InvalidProblemException(row + "a real block must be a repeated scalar, [-r 0]");
  }

  /** The real numbers in D and G, for a complex M. */
  public double unknowns() {
    return blocks.stream()
        .mapToDouble(
            block ->
                switch (block.kind) {
                  case FULL -> 1;
                  case COMPLEX_SCALAR -> Math.pow(block.inputs, 2);
                  case REAL_SCALAR -> 2 * Math.pow(block.inputs, 2);
                })
        .sum();
  }
}

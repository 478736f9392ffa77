package org.eigenbridge.solvers.problem;

import java.util.BitSet;
import java.util.List;
import java.util.Set;

/**
 * Minimise the real part of c'x plus a constant subject to b - A x in a product of cones, field by
 * field as the protocol documents it. SeDuMi's (A, b, c) is (A', c, -b) here, with ' the conjugate
 * transpose. Data that do not fit together throw {@link InvalidProblemException}.
 *
 * @param complexVariables SeDuMi's K.ycomplex, counting from 0
 * @param complexRows SeDuMi's K.xcomplex, counting from 0
 */
public record ConeProgram(
    ComplexEntries a,
    ComplexEntries b,
    ComplexEntries c,
    List<ConeBlock> cones,
    Set<Integer> complexVariables,
    Set<Integer> complexRows,
    double constant) {
  public ConeProgram(
      ComplexEntries a,
      ComplexEntries b,
      ComplexEntries c,
      List<ConeBlock> cones,
      Set<Integer> complexVariables,
      Set<Integer> complexRows) {
    this(a, b, c, cones, complexVariables, complexRows, 0);
  }

  public ConeProgram {
    if (!Double.isFinite(constant)) {
      throw new InvalidProblemException(
          "the objective's constant is " + constant + ", but must be finite");
    }
    cones = List.copyOf(cones);
    complexVariables = Set.copyOf(complexVariables);
    complexRows = Set.copyOf(complexRows);
    checkColumn("b", b, a.rows(), "rows");
    checkColumn("c", c, a.columns(), "columns");
    checkIndices("complex variable", complexVariables, a.columns(), "columns");
    checkIndices("complex row", complexRows, a.rows(), "rows");
    BitSet entrywise = entrywiseRows(cones, a.rows());
    a.checkFinite("A", row -> false);
    b.checkFinite("b", entrywise::get);
    c.checkFinite("c", row -> false);
  }

  private static void checkColumn(String name, ComplexEntries column, int length, String what) {
    // Lengths are doubled for the imaginary parts.
    if (length >= Integer.MAX_VALUE / 2) {
      throw new InvalidProblemException("A has " + length + " " + what + ", which is too many");
    } else if (column.rows() != length || (column.columns() != 1 && length > 0)) {
      throw new InvalidProblemException(
          (name + " is " + column.rows() + " x " + column.columns() + ", but must be " + length)
              + (" x 1 to match the " + what + " of A"));
    }
  }

  private static void checkIndices(String name, Set<Integer> indices, int count, String what) {
    for (int index : indices) {
      if (index < 0 || index >= count) {
        throw new InvalidProblemException(
            name + " " + (index + 1L) + " is not among the " + count + " " + what + " of A");
      }
    }
  }

  /** Checks that the cones cover the rows, and finds those of zero and nonnegative cones. */
  private static BitSet entrywiseRows(List<ConeBlock> cones, int rows) {
    BitSet entrywise = new BitSet();
    int first = 0;
    for (int k = 0; k < cones.size(); k++) {
      ConeBlock cone = cones.get(k);
      if (cone.size() < 0) {
        throw new InvalidProblemException(cone.label(k) + " has a negative size");
      } else if (cone.size() == 1 && cone.kind() == ConeBlock.Kind.ROTATED_SECOND_ORDER) {
        throw new InvalidProblemException(cone.label(k) + " needs 2 rows or more");
      } else if (cone.comesInThrees() && cone.size() % 3 != 0) {
        throw new InvalidProblemException(cone.label(k) + " needs 3 rows for each cone");
      } else if (first + cone.rows() > rows) {
        throw new InvalidProblemException(
            (cone.label(k) + " needs rows " + (first + 1) + " to " + (first + cone.rows()))
                + (", but A has " + rows));
      }
      entrywise.set(first, first + (int) cone.rows(), cone.isEntrywise());
      first += (int) cone.rows();
    }
    if (first < rows) {
      int last = cones.size() - 1;
      throw new InvalidProblemException(
          ("A has " + rows + " rows, but ")
              + (last < 0
                  ? "there is no cone"
                  : "the last cone, " + cones.get(last).label(last) + ", ends at row " + first));
    }
    return entrywise;
  }
}

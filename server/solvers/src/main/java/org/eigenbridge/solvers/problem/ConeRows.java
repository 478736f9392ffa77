package org.eigenbridge.solvers.problem;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.eigenbridge.solvers.linalg.Matrix;

/**
 * The cones of a program as constraints on a real column of slots: the real parts of the slack,
 * then its imaginary parts. Duals return to the slots by the adjoint of the same linear map.
 */
final class ConeRows {
  private static final double ROOT_HALF = Math.sqrt(0.5);

  /** A modelling tool has checked a weight, or its user vouches for one in single precision. */
  private static final double VOUCHED_ERROR = 1e-5;

  final List<Constraint> constraints = new ArrayList<>();
  private final List<WayBack> waysBack = new ArrayList<>();
  private final LinearMap slots;
  private final double[] constant;
  private final Set<Integer> complexRows;
  private final int rows;

  /** Slots that no cone counts, but that must be 0. */
  private final List<Place> vanishing = new ArrayList<>();

  /** A slot adds to a row of a constraint that is one column. */
  private record Place(int slot, int row, double weight) {}

  private interface WayBack {
    void add(Matrix dual, double[] target);
  }

  ConeRows(ConeProgram program, LinearMap slots) {
    this.slots = slots;
    constant = slots.constant().data();
    complexRows = program.complexRows();
    rows = program.a().rows();
    int first = 0;
    for (int k = 0; k < program.cones().size(); k++) {
      ConeBlock cone = program.cones().get(k);
      if (cone.isEntrywise() && refutes(cone.label(k), cone, first)) {
        return;
      } else if (cone.size() > 0) {
        add(cone.label(k), cone, first);
      }
      first += (int) cone.rows();
    }
    addEntrywise("the imaginary parts", vanishing, Constraint.Entrywise.Kind.ZERO);
  }

  /** The slots' duals, given one dual per constraint. */
  double[] restore(List<Matrix> duals) {
    double[] target = new double[slots.size()];
    for (int k = 0; k < duals.size(); k++) {
      waysBack.get(k).add(duals.get(k), target);
    }
    return target;
  }

  /** A row that an infinity makes impossible becomes -1 >= 0, in place of all constraints. */
  private boolean refutes(String label, ConeBlock cone, int first) {
    for (int row = first; row < first + cone.size(); row++) {
      if (Double.isInfinite(constant[row])
          && (constant[row] < 0 || cone.kind() == ConeBlock.Kind.ZERO)) {
        int slot = row;
        constraints.clear();
        waysBack.clear();
        constraints.add(
            new Constraint.Entrywise(
                label, LinearMap.ofRow(new double[0], -1), Constraint.Entrywise.Kind.NONNEGATIVE));
        waysBack.add((dual, target) -> target[slot] = -Math.signum(constant[slot]));
        return true;
      }
    }
    return false;
  }

  private void add(String label, ConeBlock cone, int first) {
    switch (cone.kind()) {
      case ZERO -> addScalars(label, first, cone.size(), Constraint.Entrywise.Kind.ZERO);
      case NONNEGATIVE ->
          addScalars(label, first, cone.size(), Constraint.Entrywise.Kind.NONNEGATIVE);
      case SECOND_ORDER -> addSecondOrder(label, first, cone.size(), 1);
      case ROTATED_SECOND_ORDER -> addSecondOrder(label, first, cone.size(), 2);
      case SEMIDEFINITE, PACKED_SEMIDEFINITE -> addSemidefinite(label, cone, first);
      case HERMITIAN_SEMIDEFINITE -> addHermitian(label, first, cone.size());
      case EXPONENTIAL, POWER ->
          IntStream.range(0, cone.size() / 3).forEach(k -> addTriple(label, cone, first + 3 * k));
      case QUADRATIC_COST -> addSquares(label, first, cone.size(), cone.weight().orElseThrow());
    }
  }

  private void addTriple(String label, ConeBlock cone, int first) {
    IntStream.range(first, first + 3).forEach(this::requireReal);
    LinearMap column =
        column(IntStream.range(0, 3).mapToObj(i -> new Place(first + i, i, 1)).toList(), 3);
    constraints.add(
        cone.kind() == ConeBlock.Kind.POWER
            ? new Constraint.Power(label, column, cone.exponent())
            : new Constraint.Exponential(label, column));
  }

  private void addSquares(String label, int first, int size, QuadraticForm weight) {
    LinearMap root = weight.requiredRoot("the weight of " + label, VOUCHED_ERROR);
    List<Place> places = new ArrayList<>();
    for (int i = 0; i < root.size(); i++) {
      for (int e = root.start(i); e < root.start(i + 1); e++) {
        places.add(new Place(first + root.variable(e), i, root.coefficient(e)));
      }
    }
    if (!places.isEmpty()) {
      Quadratic stated =
          new Quadratic(slots.rows(first, first + size), Optional.of(weight.matrix(size)));
      constraints.add(
          new Constraint.Squares(label, column(places, root.size()), Optional.of(stated)));
    }
  }

  private void requireReal(int row) {
    if (complexRows.contains(row)) {
      vanishing.add(new Place(rows + row, vanishing.size(), 1));
    }
  }

  private void addScalars(String label, int first, int size, Constraint.Entrywise.Kind kind) {
    List<Place> places = new ArrayList<>();
    for (int row = first; row < first + size; row++) {
      requireReal(row);
      if (Double.isFinite(constant[row])) {
        places.add(new Place(row, places.size(), 1));
      }
    }
    addEntrywise(label, places, kind);
  }

  private void addEntrywise(String label, List<Place> places, Constraint.Entrywise.Kind kind) {
    if (!places.isEmpty()) {
      constraints.add(new Constraint.Entrywise(label, column(places, places.size()), kind));
    }
  }

  /** The first {@code heads} rows stand outside the norm. */
  private void addSecondOrder(String label, int first, int size, int heads) {
    if (size == 1) {
      addScalars(label, first, 1, Constraint.Entrywise.Kind.NONNEGATIVE);
      return;
    }
    List<Place> places = new ArrayList<>();
    for (int head = 0; head < heads; head++) {
      requireReal(first + head);
      places.add(new Place(first + head, 0, heads == 1 ? 1 : ROOT_HALF));
      if (heads == 2) {
        // 2 s t = ((s + t)^2 - (s - t)^2) / 2.
        places.add(new Place(first + head, 1, head == 0 ? ROOT_HALF : -ROOT_HALF));
      }
    }
    int length = heads;
    for (int row = first + heads; row < first + size; row++) {
      places.add(new Place(row, length++, 1));
      if (complexRows.contains(row)) {
        places.add(new Place(rows + row, length++, 1));
      }
    }
    constraints.add(new Constraint.SecondOrder(label, column(places, length)));
  }

  private LinearMap column(List<Place> places, int length) {
    FunctionBuilder builder = new FunctionBuilder("a cone", length, 1);
    for (Place place : places) {
      forEachTerm(
          place.slot,
          (variable, value) -> builder.add(variable, place.row, 0, place.weight * value));
    }
    waysBack.add(
        (dual, target) ->
            places.forEach(place -> target[place.slot] += place.weight * dual.get(place.row, 0)));
    return builder.entrywise();
  }

  private void addSemidefinite(String label, ConeBlock cone, int first) {
    FunctionBuilder builder = new FunctionBuilder(label, cone.size(), cone.size());
    forEachEntry(
        cone,
        first,
        (slot, i, j, weight) ->
            forEachTerm(
                slot, (variable, value) -> builder.addSymmetric(variable, i, j, weight * value)));
    constraints.add(new Constraint.MatrixInequality(label, builder.symmetricPart(), false));
    // An entry off the diagonal stands in the matrix twice.
    waysBack.add(
        (dual, target) ->
            forEachEntry(
                cone,
                first,
                (slot, i, j, weight) ->
                    target[slot] += (i == j ? 1 : 2) * weight * dual.get(i, j)));
  }

  private interface PlaceSink {
    void accept(int slot, int row, int column, double weight);
  }

  /** The places of a semidefinite cone, which may be too many to list. */
  private static void forEachEntry(ConeBlock cone, int first, PlaceSink sink) {
    boolean packed = cone.kind() == ConeBlock.Kind.PACKED_SEMIDEFINITE;
    double offDiagonal = packed ? ROOT_HALF : 0.5;
    for (int j = 0, slot = first; j < cone.size(); j++) {
      for (int i = 0; i < (packed ? j + 1 : cone.size()); i++) {
        sink.accept(slot++, i, j, i == j ? 1 : offDiagonal);
      }
    }
  }

  private void addHermitian(String label, int first, int order) {
    RealEmbedding embedding = new RealEmbedding(order);
    FunctionBuilder builder = new FunctionBuilder(label, 2 * order, 2 * order);
    int count = order * order;
    for (int entry = 0; entry < count; entry++) {
      int i = entry % order;
      int j = entry / order;
      forEachTerm(first + entry, (k, value) -> embedding.add(builder, k, i, j, value, 0));
      forEachTerm(rows + first + entry, (k, value) -> embedding.add(builder, k, i, j, 0, value));
    }
    constraints.add(new Constraint.MatrixInequality(label, builder.symmetricPart(), false));
    waysBack.add(
        (dual, target) -> {
          System.arraycopy(embedding.realDual(dual).data(), 0, target, first, count);
          System.arraycopy(embedding.imaginaryDual(dual).data(), 0, target, rows + first, count);
        });
  }

  private interface TermSink {
    void accept(int variable, double value);
  }

  private void forEachTerm(int slot, TermSink sink) {
    sink.accept(FunctionBuilder.CONSTANT, constant[slot]);
    for (int e = slots.start(slot); e < slots.start(slot + 1); e++) {
      sink.accept(slots.variable(e), slots.coefficient(e));
    }
  }
}

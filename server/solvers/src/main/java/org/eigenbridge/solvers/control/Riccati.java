package org.eigenbridge.solvers.control;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.eigenbridge.solvers.linalg.Cholesky;
import org.eigenbridge.solvers.linalg.LinearSystem;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.linalg.Unsymmetric;
import org.eigenbridge.solvers.linalg.Unsymmetric.Root;
import org.eigenbridge.solvers.linalg.Vectors;
import org.eigenbridge.solvers.verify.systems.StateSpace;

/**
 * The Riccati equation of the control problem for a norm of 1, with any D11 (Glover and Doyle,
 * 1988). That of the transposed plant is the estimation problem's. D12 must have full column rank.
 *
 * <p>The solution is often singular or zero: it vanishes on the stable zeros of the plant. So
 * nothing here forms zero as a difference, or reads the sign of one of its eigenvalues.
 */
final class Riccati {
  enum Outcome {
    SEMIDEFINITE,
    INDEFINITE,
    UNSOLVED
  }

  private final ScaledPlant plant;

  /** The factor of D12'D12, and the errors that the controls do not cancel, by x and by w. */
  private final Cholesky effort;

  private final Matrix c;
  private final Matrix d;

  /** A and B1 once the controls cancel the other errors, and B2 (D12'D12)^-1 B2'. */
  private final Matrix a;

  private final Matrix b;
  private final Matrix reach;

  private Cholesky slack;
  private List<Root> onAxis = List.of();
  private Matrix solution;

  Riccati(ScaledPlant plant) {
    this.plant = plant;
    Matrix unreached = unreachedBasis(plant);
    effort = Cholesky.ofGram(plant.d12());
    c = unreached.transposeTimes(plant.c1());
    d = unreached.transposeTimes(plant.d11());
    a = plant.a().minus(plant.b2().times(cancelling(plant.c1())));
    b = plant.b1().minus(plant.b2().times(cancelling(plant.d11())));
    reach = effort.forward(plant.b2().transpose()).gram();
  }

  /** The projector on the errors that the controls do not reach at once. */
  static Matrix unreached(ScaledPlant plant) {
    Matrix basis = unreachedBasis(plant);
    return basis.timesTranspose(basis);
  }

  private static Matrix unreachedBasis(ScaledPlant plant) {
    return new LinearSystem(plant.d12(), 0).leftNullSpace();
  }

  private Matrix cancelling(Matrix errors) {
    return effort.solve(plant.d12().transposeTimes(errors));
  }

  /** Looks for the stabilising solution. */
  Outcome solve() {
    Optional<Cholesky> factor = Cholesky.of(d.gram().scale(-1).shift(1));
    if (factor.isEmpty()) {
      return Outcome.UNSOLVED;
    }
    slack = factor.get();
    int n = plant.states();
    Matrix hamiltonian = hamiltonian();
    // One exponent for a state and its costate keeps the matrix Hamiltonian.
    int[] exponents = StateSpace.balance(hamiltonian.copy(), 2 * n);
    double[] sizes =
        Vectors.of(2 * n, i -> Math.scalb(1.0, (exponents[i] - exponents[(i + n) % (2 * n)]) / 2));
    Matrix even =
        hamiltonian.withColumnsScaled(sizes).withRowsScaled(Vectors.map(sizes, size -> 1 / size));
    onAxis = withoutMirrorImage(Unsymmetric.eigenvalues(even));
    if (!onAxis.isEmpty()) {
      return Outcome.UNSOLVED;
    }
    Matrix basis = Unsymmetric.stableSubspace(even);
    Optional<Matrix> found =
        basis.columns() == n
            ? Unsymmetric.solve(
                basis.block(0, 0, n, n).transpose(), basis.block(n, 0, n, n).transpose())
            : Optional.empty();
    if (found.isEmpty()) {
      return Outcome.UNSOLVED;
    }
    double[] costates = Arrays.copyOfRange(sizes, n, 2 * n);
    solution = found.get().symmetrize().withRowsScaled(costates).withColumnsScaled(costates);
    // The solution is semidefinite exactly if its control is stabilising without the disturbance.
    Matrix controlled = a.minus(reach.times(solution));
    StateSpace.balance(controlled, n);
    return Unsymmetric.eigenvalues(controlled).stream().allMatch(pole -> pole.real() < 0)
        ? Outcome.SEMIDEFINITE
        : Outcome.INDEFINITE;
  }

  /** Off the axis the eigenvalues come in mirror pairs. One on it is nearest to its own image. */
  private static List<Root> withoutMirrorImage(List<Root> roots) {
    return roots.stream()
        .filter(root -> root.imaginary() > 0)
        .filter(
            root ->
                roots.stream()
                    .noneMatch(
                        other ->
                            Math.abs(other.real() + root.real())
                                    + Math.abs(other.imaginary() - root.imaginary())
                                < Math.abs(root.real())))
        .toList();
  }

  /** Where the Hamiltonian's eigenvalues lie on the axis, in rising order. */
  double[] crossings() {
    return onAxis.stream().mapToDouble(Root::imaginary).sorted().toArray();
  }

  Matrix solution() {
    return solution;
  }

  /** The worst disturbance and the best control, as functions of the state. */
  Matrix feedback() {
    Matrix worst = slack.solve(b.transposeTimes(solution).plus(d.transposeTimes(c)));
    Matrix best =
        cancelling(plant.c1().plus(plant.d11().times(worst)))
            .plus(effort.solve(plant.b2().transposeTimes(solution)));
    return Matrix.stacked(List.of(worst, best.scale(-1)));
  }

  private Matrix hamiltonian() {
    int n = plant.states();
    Matrix input = slack.forward(b.transpose());
    Matrix output = slack.forward(d.transposeTimes(c));
    Matrix drift = a.plus(input.transposeTimes(output));
    return new Matrix(2 * n, 2 * n)
        .addBlock(0, 0, 1, drift)
        .addBlock(0, n, 1, input.gram().minus(reach))
        .addBlock(n, 0, -1, c.gram().plus(output.gram()))
        .addBlock(n, n, -1, drift.transpose());
  }
}

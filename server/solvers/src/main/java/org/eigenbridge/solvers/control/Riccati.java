package org.eigenbridge.solvers.control;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.eigenbridge.solvers.linalg.Cholesky;
import org.eigenbridge.solvers.linalg.Eigen;
import org.eigenbridge.solvers.linalg.LinearSystem;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.linalg.Unsymmetric;
import org.eigenbridge.solvers.linalg.Unsymmetric.Root;
import org.eigenbridge.solvers.linalg.Vectors;
import org.eigenbridge.solvers.verify.systems.StateSpace;

/**
 * The Riccati equation of the control problem for a norm of 1, with any D11 (Glover and Doyle,
 * 1988). That of the transposed plant is the estimation problem's. D12 must have full column rank.
 */
final class Riccati {
  /** What a test says. It is unclear where round-off could have decided it. */
  enum Verdict {
    PASSES,
    FAILS,
    UNCLEAR
  }

  /** An eigenvalue is on the axis if it is this much nearer than any is for an infinite norm. */
  private static final double ON_AXIS = 1e-4;

  /** How much larger than its asymmetry a negative eigenvalue of the solution must be to count. */
  private static final double CLEAR = 1e3;

  private final ScaledPlant plant;

  /** [B1 B2], [D11 D12], and the weight of (w, u) in |z|^2 - |w|^2. */
  private final Matrix b;

  private final Matrix d;
  private final Matrix weight;

  private Matrix solution;

  Riccati(ScaledPlant plant) {
    this.plant = plant;
    b = Matrix.sideBySide(List.of(plant.b1(), plant.b2()));
    d = Matrix.sideBySide(List.of(plant.d11(), plant.d12()));
    weight = d.gram().addBlock(0, 0, -1, Matrix.identity(plant.b1().columns()));
  }

  /** The projector on the errors that the controls do not reach at once. */
  static Matrix unreached(ScaledPlant plant) {
    Matrix basis = new LinearSystem(plant.d12(), 0).leftNullSpace();
    return basis.timesTranspose(basis);
  }

  /**
   * How far the Hamiltonian's eigenvalues are from the axis for an infinite norm. It is 0 where
   * round-off could account for it, as when there is a zero on the axis.
   */
  static double clearance(ScaledPlant plant) {
    Matrix hamiltonian = new Riccati(plant.withoutDisturbances()).hamiltonian();
    StateSpace.balance(hamiltonian, hamiltonian.rows());
    double clearance = distanceFromAxis(Unsymmetric.eigenvalues(hamiltonian));
    return clearance > 1e-7 * hamiltonian.maxAbs() ? clearance : 0;
  }

  private static double distanceFromAxis(List<Root> roots) {
    return roots.stream().mapToDouble(root -> Math.abs(root.real())).min().orElse(Double.MAX_VALUE);
  }

  /** Looks for a stabilising, semidefinite solution, given the plant's {@link #clearance}. */
  Verdict solve(double clearance) {
    Matrix direct = unreached(plant).times(plant.d11());
    if (Cholesky.of(direct.gram().scale(-1).shift(1)).isEmpty()) {
      return Verdict.FAILS;
    }
    int n = plant.states();
    Matrix hamiltonian = hamiltonian();
    // One exponent for a state and its costate keeps the matrix Hamiltonian.
    int[] exponents = StateSpace.balance(hamiltonian.copy(), 2 * n);
    double[] sizes =
        Vectors.of(2 * n, i -> Math.scalb(1.0, (exponents[i] - exponents[(i + n) % (2 * n)]) / 2));
    Matrix even =
        hamiltonian.withColumnsScaled(sizes).withRowsScaled(Vectors.map(sizes, size -> 1 / size));
    if (distanceFromAxis(Unsymmetric.eigenvalues(even)) < ON_AXIS * clearance) {
      return Verdict.FAILS;
    }
    Matrix basis = Unsymmetric.stableSubspace(even);
    if (basis.columns() != n) {
      return Verdict.UNCLEAR;
    }
    Matrix top = basis.block(0, 0, n, n);
    Matrix bottom = basis.block(n, 0, n, n);
    // It is congruent to the solution, and stays bounded where that does not.
    Matrix bounded = top.transposeTimes(bottom);
    double noise = bounded.minus(bounded.transpose()).norm() + 100 * Vectors.EPSILON;
    double least = Eigen.smallest(bounded.symmetrize());
    Optional<Matrix> found = Unsymmetric.solve(top.transpose(), bottom.transpose());
    if (least < -10 * noise || noise > 1e-3 || found.isEmpty()) {
      return least < -CLEAR * noise && noise < 1e-8 ? Verdict.FAILS : Verdict.UNCLEAR;
    }
    double[] costates = Arrays.copyOfRange(sizes, n, 2 * n);
    solution = found.get().symmetrize().withRowsScaled(costates).withColumnsScaled(costates);
    return Verdict.PASSES;
  }

  Matrix solution() {
    return solution;
  }

  /** The worst disturbance and the best control, as functions of the state. */
  Matrix feedback() {
    return weighted(d.transposeTimes(plant.c1()).plus(b.transposeTimes(solution))).scale(-1);
  }

  private Matrix weighted(Matrix right) {
    return Unsymmetric.solve(weight, right)
        .orElseThrow(() -> new ArithmeticException("the level is a singular value of D11"));
  }

  private Matrix hamiltonian() {
    int n = plant.states();
    Matrix cross = d.transposeTimes(plant.c1());
    Matrix drift = plant.a().minus(b.times(weighted(cross)));
    return new Matrix(2 * n, 2 * n)
        .addBlock(0, 0, 1, drift)
        .addBlock(0, n, -1, b.times(weighted(b.transpose())).symmetrize())
        .addBlock(
            n, 0, 1, cross.transposeTimes(weighted(cross)).symmetrize().minus(plant.c1().gram()))
        .addBlock(n, n, -1, drift.transpose());
  }
}

package org.eigenbridge.solvers.control;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.linalg.Unsymmetric;
import org.eigenbridge.solvers.linalg.Unsymmetric.Root;
import org.eigenbridge.solvers.linalg.Vectors;
import org.eigenbridge.solvers.verify.systems.StateSpace;

/**
 * The eigenvalues of a system's Hamiltonian, which lie on the axis where a singular value crosses a
 * level. They come from the pencil, shifted and inverted. The Hamiltonian matrix itself blows up at
 * a level near the gain at infinity, and its round-off hides every slow crossing.
 */
final class Crossings {
  /** One shift resolves the eigenvalues over this ratio of frequencies. */
  private static final double BAND = 1e6;

  /** A shift must not be an eigenvalue, as the mirror image of a hidden pole is. */
  private static final double OFFSET = Math.PI / 4;

  private Crossings() {}

  static List<Root> of(StableSystem stable, double level) {
    double[] speeds = stable.poles().stream().mapToDouble(Root::modulus).toArray();
    double slowest = Vectors.min(speeds);
    double range = Vectors.maxAbs(speeds) / slowest;
    int bands = speeds.length == 0 ? 0 : 1 + (int) (Math.log(range) / Math.log(BAND));
    Matrix pencil = pencil(stable.system(), level);
    List<Root> roots = new ArrayList<>();
    for (int k = 0; k < bands; k++) {
      double shift = OFFSET * slowest * Math.pow(range, (k + 0.5) / bands);
      double low = k == 0 ? 0 : shift / BAND;
      double high = k == bands - 1 ? Double.MAX_VALUE : shift * BAND;
      near(pencil, 2 * speeds.length, shift)
          .filter(root -> root.modulus() >= low && root.modulus() <= high)
          .forEach(roots::add);
    }
    return roots;
  }

  /** In the state, the costate, the input and the output, for a level of 1. */
  private static Matrix pencil(StateSpace system, double level) {
    int n = system.states();
    int input = 2 * n;
    int output = input + system.inputs();
    int order = output + system.outputs();
    double root = 1 / Math.sqrt(level);
    Matrix pencil =
        new Matrix(order, order)
            .addBlock(0, 0, 1, system.a())
            .addBlock(0, input, root, system.b())
            .addBlock(n, n, -1, system.a().transpose())
            .addBlock(n, output, -root, system.c().transpose())
            .addBlock(input, n, root, system.b().transpose())
            .addBlock(input, output, 1 / level, system.d().transpose())
            .addBlock(output, 0, root, system.c())
            .addBlock(output, input, 1 / level, system.d())
            .addBlock(input, input, -1, Matrix.identity(order - input));
    StateSpace.balance(pencil, input);
    return pencil;
  }

  private static Stream<Root> near(Matrix pencil, int order, double shift) {
    Matrix unit = new Matrix(pencil.rows(), order).addBlock(0, 0, 1, Matrix.identity(order));
    Matrix inverse =
        Unsymmetric.solve(pencil.copy().addBlock(0, 0, -shift, unit), unit)
            .orElseThrow(() -> new ArithmeticException("the Hamiltonian was singular"))
            .block(0, 0, order, order);
    StateSpace.balance(inverse, order);
    return Unsymmetric.eigenvalues(inverse).stream()
        .map(
            root -> {
              double size = root.modulus();
              return new Root(shift + root.real() / size / size, -root.imaginary() / size / size);
            });
  }
}

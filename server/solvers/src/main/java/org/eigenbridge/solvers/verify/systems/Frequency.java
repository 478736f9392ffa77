package org.eigenbridge.solvers.verify.systems;

import java.util.Optional;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.linalg.PreciseMatrix;
import org.eigenbridge.solvers.linalg.Unsymmetric.Root;

/**
 * The point s = jt, or z = (1 + jt) / (1 - jt) in discrete time, for t from 0 to infinity. It is
 * held as a ratio alpha / beta, so that it lies on the stability boundary exactly. Complex matrices
 * are {@linkplain ComplexMatrix#inBlocks in blocks}.
 */
public final class Frequency {
  private final Root alpha;
  private final Root beta;

  public Frequency(double t, boolean discrete) {
    double one = Double.isInfinite(t) ? 0 : 1;
    double imaginary = Double.isInfinite(t) ? 1 : t;
    alpha = new Root(discrete ? one : 0, imaginary);
    beta = new Root(one, discrete ? -imaginary : 0);
  }

  /** The system's response, from a solve in double-double. */
  Optional<ComplexMatrix> response(StateSpace system) {
    int n = system.states();
    return Precise.solve(
            shifted(system.a()), times(beta, system.b()).columnRange(0, system.inputs()))
        .map(
            x ->
                new ComplexMatrix(
                    system.c().times(x.block(0, 0, n, x.columns())).plus(system.d()).rounded(),
                    system.c().times(x.block(n, 0, n, x.columns())).rounded()));
  }

  /** The response's largest singular value; NaN if a pole is too near to tell. */
  public double gain(StateSpace system) {
    return response(system).map(ComplexMatrix::spectralNorm).orElse(Double.NaN);
  }

  /** The K with K (x, u) = (0, y) for any oscillation of the system at this frequency. */
  public Matrix pencil(StateSpace system) {
    int n = 2 * system.states();
    Root one = new Root(1, 0);
    return new PreciseMatrix(n + 2 * system.outputs(), n + 2 * system.inputs())
        .addBlock(0, 0, -1, shifted(system.a()))
        .addBlock(0, n, 1, times(beta, system.b()))
        .addBlock(n, 0, 1, times(one, system.c()))
        .addBlock(n, n, 1, times(one, system.d()));
  }

  private Matrix shifted(Matrix a) {
    return times(alpha, Matrix.identity(a.rows())).minus(times(beta, a));
  }

  private static Matrix times(Root factor, Matrix real) {
    Matrix precise = PreciseMatrix.of(real);
    return new ComplexMatrix(precise.times(factor.real()), precise.times(factor.imaginary()))
        .inBlocks();
  }
}

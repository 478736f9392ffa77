package org.eigenbridge.solvers.verify.systems;

import java.util.Arrays;
import java.util.Optional;
import org.eigenbridge.solvers.linalg.Cholesky;
import org.eigenbridge.solvers.linalg.Eigen;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.linalg.PreciseMatrix;
import org.eigenbridge.solvers.linalg.Vectors;
import org.eigenbridge.solvers.verify.Status;

/** Judges scalings for a bound on the structured singular value of M as stated. */
public record MuJudge(ComplexMatrix m, Uncertainty structure, double tol) {
  /**
   * Inputs V, as columns, that no scalings let M amplify by less than the level. With U = M V, each
   * block has U U' >= level^2 V V', a full one only in trace, and a real one has U V' Hermitian.
   */
  public record Witness(double level, ComplexMatrix inputs) {}

  /** Unless it finds nothing, the scalings prove the level, which is then the objective. */
  public Finding check(MuScalings scalings, double level, Optional<Witness> witness) {
    if (!scalings.fit(structure)) {
      return Finding.NOTHING;
    }
    Even even = new Even(m, scalings);
    if (!(level >= 0 && even.proves(level))) {
      return Finding.NOTHING;
    }
    double lower =
        level == 0
            ? 0
            : witness
                .map(found -> bound(even, found))
                .filter(bound -> bound <= level)
                .orElse(Double.NaN);
    double error = Finding.gap(lower, level);
    return new Finding(error <= tol ? Status.OPTIMAL : Status.FEASIBLE, level, lower, error);
  }

  /**
   * The witness's level, less what it misses of its conditions where D is the identity. That is a
   * residual test: the inputs are seldom strictly inside, and a real block asks for an equality.
   */
  private double bound(Even even, Witness witness) {
    Matrix inputs =
        witness
            .inputs
            .timesPowersOfTwo(negated(even.in), new int[witness.inputs.real().columns()])
            .embedded(even.width);
    Matrix v = Cholesky.regularized(even.d).lower().transposeTimes(inputs);
    Matrix u =
        Cholesky.regularized(even.dOut)
            .lower()
            .transposeTimes(even.m.times(inputs))
            .scale(1 / Math.scalb(witness.level, -even.unit));
    double missed = 0;
    for (Uncertainty.Block block : structure.blocks()) {
      Matrix taken =
          v.block(even.width * block.firstInput(), 0, even.width * block.inputs(), v.columns());
      Matrix given =
          u.block(even.width * block.firstOutput(), 0, even.width * block.outputs(), v.columns());
      double[] losses =
          block.kind() == Uncertainty.Kind.FULL
              ? new double[] {taken.dot(taken) - given.dot(given)}
              : Eigen.valuesOf(taken.timesTranspose(taken).minus(given.timesTranspose(given)));
      missed += Vectors.sum(Vectors.map(losses, loss -> Math.max(0, loss)));
      if (block.kind() == Uncertainty.Kind.REAL_SCALAR) {
        missed += given.timesTranspose(taken).minus(taken.timesTranspose(given)).norm();
      }
    }
    double residual = missed / (2 * v.dot(v));
    return residual <= tol && witness.level > 0 ? witness.level * (1 - residual) : Double.NaN;
  }

  private static int[] negated(int[] exponents) {
    return Arrays.stream(exponents).map(exponent -> -exponent).toArray();
  }

  /**
   * The matrices, embedded, times powers of 2 that bring D's diagonal and the largest of M near 1.
   */
  private static final class Even {
    final int width;
    final int[] in;
    final int unit;
    final Matrix m;
    final Matrix d;
    final Matrix dOut;

    /** jG. */
    final Matrix h;

    Even(ComplexMatrix given, MuScalings scalings) {
      ComplexMatrix skew =
          new ComplexMatrix(scalings.g().imaginary().times(-1), scalings.g().real());
      width = given.isReal() && scalings.d().isReal() && skew.isReal() ? 1 : 2;
      in = exponents(scalings.d());
      int[] out = exponents(scalings.dOut());
      Matrix similar = given.timesPowersOfTwo(negated(out), in).embedded(width);
      unit = Math.getExponent(similar.maxAbs());
      int[] lowered = Arrays.stream(in).map(exponent -> exponent - unit).toArray();
      m = given.timesPowersOfTwo(negated(out), lowered).embedded(width);
      d = scalings.d().timesPowersOfTwo(in, in).embedded(width);
      dOut = scalings.dOut().timesPowersOfTwo(out, out).embedded(width);
      h = skew.timesPowersOfTwo(lowered, out).embedded(width);
    }

    private static int[] exponents(ComplexMatrix scaling) {
      return Arrays.stream(scaling.real().diagonalEntries())
          .mapToInt(entry -> -Math.getExponent(entry) / 2)
          .toArray();
    }

    boolean proves(double level) {
      double scaled = Math.scalb(level, -unit);
      Matrix allowed = PreciseMatrix.of(d).times(scaled).scale(scaled);
      return Precise.isDefinite(d, Precise.magnitudes(d))
          && (m.maxAbs() == 0
              || Precise.isDefinite(
                  allowed.minus(gain(PreciseMatrix.of(m), dOut, h)),
                  Precise.magnitudes(allowed)
                      .plus(
                          gain(
                              Precise.magnitudes(m),
                              Precise.magnitudes(dOut),
                              Precise.magnitudes(h)))));
    }

    private static Matrix gain(Matrix m, Matrix dOut, Matrix h) {
      Matrix twist = m.transposeTimes(h.transpose());
      return m.transposeTimes(dOut).times(m).plus(twist).plus(twist.transpose());
    }
  }
}

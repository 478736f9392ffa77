package org.eigenbridge.solvers.verify.systems;

import org.eigenbridge.solvers.linalg.Matrix;

/** They prove a bound b by M' D_out M + j (G M - M' G') <= b^2 D. */
public record MuScalings(ComplexMatrix d, ComplexMatrix dOut, ComplexMatrix g) {
  /**
   * Whether D and D_out commute with the uncertainty, and G is Hermitian on its real blocks alone.
   */
  boolean fit(Uncertainty structure) {
    Matrix in = d.embedded(2);
    Matrix out = dOut.embedded(2);
    Matrix mixed = g.embedded(2);
    for (Uncertainty.Block block : structure.blocks()) {
      int input = 2 * block.firstInput();
      int output = 2 * block.firstOutput();
      int order = 2 * block.inputs();
      boolean full = block.kind() == Uncertainty.Kind.FULL;
      Matrix own =
          full
              ? Matrix.identity(order).scale(in.get(input, input))
              : in.block(input, input, order, order).mirrorLower();
      out.addBlock(
          output,
          output,
          -1,
          full ? Matrix.identity(2 * block.outputs()).scale(own.get(0, 0)) : own);
      in.addBlock(input, input, -1, own);
      if (block.kind() == Uncertainty.Kind.REAL_SCALAR) {
        mixed.addBlock(input, output, -1, mixed.block(input, output, order, order).mirrorLower());
      }
    }
    return in.maxAbs() + out.maxAbs() + mixed.maxAbs() == 0;
  }
}

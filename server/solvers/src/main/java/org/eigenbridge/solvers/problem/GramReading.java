package org.eigenbridge.solvers.problem;

import org.eigenbridge.solvers.linalg.Matrix;

/** A column of linear functions of V V', which is too large to form. */
public interface GramReading {
  /** Their values at A B' + B A'. */
  Matrix product(Matrix a, Matrix b);

  /** The adjoint of {@link #product} in B. */
  Matrix pullback(Matrix a, Matrix gradient);

  /** Their sizes, for a V whose rows have these. */
  Matrix envelope(Matrix sizes);
}

package org.eigenbridge.solvers.certify;

import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.linalg.Vectors;
import org.eigenbridge.solvers.problem.EigenvalueProblem;
import org.eigenbridge.solvers.problem.FunctionOperator;
import org.eigenbridge.solvers.problem.GramReading;

/** What one block's V V' adds to the subgradient c tr(Z) + A*(Z) of an eigenvalue problem. */
record BlockSlope(EigenvalueProblem problem, int block, FunctionOperator operator)
    implements GramReading {
  /** By polarisation, with B brought to the size of A. */
  @Override
  public Matrix product(Matrix a, Matrix b) {
    double ratio = b.norm() / a.norm();
    if (!(ratio > 0 && Double.isFinite(ratio))) {
      return new Matrix(problem.dimension(), 1);
    }
    double[] sum = new double[problem.coordinates().variableCount()];
    problem.function(block).addFactoredAdjoint(ratio / 2, a.plus(1 / ratio, b), sum);
    problem.function(block).addFactoredAdjoint(-ratio / 2, a.plus(-1 / ratio, b), sum);
    return Matrix.vector(
        Vectors.plus(problem.coordinates().gradient(sum), 2 * a.dot(b), problem.cost()));
  }

  @Override
  public Matrix pullback(Matrix a, Matrix gradient) {
    return operator
        .linear(problem.coordinates().direction(gradient.data()))
        .apply(a)
        .addScaled(Vectors.dot(problem.cost(), gradient.data()), a)
        .scale(2);
  }

  /** The problem's coordinates give every entry the same size. */
  @Override
  public Matrix envelope(Matrix sizes) {
    return Matrix.vector(Vectors.filled(problem.dimension(), 1.0 / problem.blockCount()));
  }
}

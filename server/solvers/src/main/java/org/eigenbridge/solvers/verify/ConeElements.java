package org.eigenbridge.solvers.verify;

import java.util.Arrays;
import java.util.OptionalDouble;
import org.eigenbridge.solvers.cones.Cone;
import org.eigenbridge.solvers.cones.Shortfall;
import org.eigenbridge.solvers.linalg.Eigen;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.linalg.Vectors;
import org.eigenbridge.solvers.problem.Constraint;
import org.eigenbridge.solvers.problem.Dual;
import org.eigenbridge.solvers.problem.LinearMap;
import org.eigenbridge.solvers.problem.Problem;
import org.eigenbridge.solvers.problem.Quadratic;

/** The elements of cones that a certificate is made of. Those of LMIs come as factors. */
final class ConeElements {
  private final Problem problem;
  private double entries;
  private boolean curved;
  private boolean wide;
  private boolean rooted;

  /** How far any lies outside its cone, against its own size. */
  private double outside;

  /** The least eigenvalue that any uses, against its largest, with unit rows. */
  private double weakest = 1;

  ConeElements(Problem problem) {
    this.problem = problem;
  }

  /** Takes note of one, and returns its envelope. */
  double[] add(Constraint constraint, Dual element, boolean dual) {
    Matrix matrix = element.matrix();
    double[] envelope = constraint.envelope(element);
    entries += (double) matrix.rows() * constraint.function().columns();
    if (Vectors.maxAbs(envelope) == 0) {
      return envelope;
    } else if (element.form() != Dual.Form.FACTOR) {
      Cone cone = Cone.of(constraint);
      double[] exact = new double[envelope.length];
      double[] units = Vectors.map(envelope, size -> Math.max(size, Slack.NO_SIZE));
      Shortfall shortfall =
          dual ? cone.dualShortfall(matrix, exact, units) : cone.shortfall(matrix, exact, units);
      outside =
          Math.max(outside, constraint.function() instanceof LinearMap ? shortfall.share() : 1);
      curved |= constraint instanceof Constraint.SecondOrder;
      rooted |= constraint.stated().flatMap(Quadratic::matrix).isPresent();
      return envelope;
    }
    int live = (int) Arrays.stream(envelope).filter(size -> size > 0).count();
    double[] values =
        Eigen.valuesOf(
            matrix
                .rounded()
                .withRowsScaled(Vectors.map(envelope, size -> size > 0 ? 1 / size : 0))
                .gram());
    weakest = Math.min(weakest, values[Math.min(values.length, live) - 1] / values[0]);
    curved |= matrix.columns() < live;
    wide |= matrix.columns() < live && matrix.columns() > Standard.WIDE_RANK;
    return envelope;
  }

  /**
   * The residual of the whole proof, if it meets the standard that the problem allows.
   *
   * @param residual that of its equations
   * @param claim what it proves, against the terms of that
   */
  OptionalDouble accepted(double residual, double claim) {
    // The root of a quadratic form is rounded, whatever the data are.
    double left = Math.max(Math.max(residual, outside), rooted ? Vectors.EPSILON : 0);
    Standard standard =
        wide && entries > Standard.WIDE_ENTRIES
            ? Standard.WIDE
            : rooted || (curved && problem.data() == Problem.Data.ROUNDED)
                ? Standard.ROUNDED
                : Standard.EXACT;
    return standard.isMetBy(left, Math.min(claim, weakest))
        ? OptionalDouble.of(left)
        : OptionalDouble.empty();
  }
}

package org.eigenbridge.solvers.pipeline;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.eigenbridge.solvers.certify.Finding;
import org.eigenbridge.solvers.linalg.Vectors;
import org.eigenbridge.solvers.problem.Candidate;
import org.eigenbridge.solvers.problem.Constraint;
import org.eigenbridge.solvers.problem.Objective;
import org.eigenbridge.solvers.problem.Problem;

/**
 * An optimum can be too near a strict inequality's boundary to pass the test of strictness. A short
 * move towards an earlier, well-centred point buys a margin with the part of tol that is unspent.
 */
final class StrictMargin {
  private static final int MOST_ANCHORS = 3;

  private final double tol;
  private final Deque<Finding> anchors = new ArrayDeque<>();

  StrictMargin(double tol) {
    this.tol = tol;
  }

  /** A generalized eigenvalue is left out, since it is not convex along the move. */
  static boolean suits(Problem problem) {
    return problem.isConvex()
        && (problem.objective() instanceof Objective.Linear
            || problem.objective() instanceof Objective.Spectral)
        && problem.constraints().stream().anyMatch(Constraint::isStrict);
  }

  /** Takes note of a verdict, and returns the points that are worth checking in its place. */
  List<Candidate.Point> from(Finding finding) {
    if (!(finding.candidate() instanceof Candidate.Point point) || finding.status().isFirm()) {
      return List.of();
    } else if (finding.error() > 100 * tol) {
      anchors.addFirst(finding);
      if (anchors.size() > MOST_ANCHORS) {
        anchors.removeLast();
      }
    }
    double room = 0.8 * (tol - finding.error()) * Math.abs(finding.objective());
    List<Candidate.Point> points = new ArrayList<>();
    for (Finding anchor : anchors) {
      double share = room / (anchor.objective() - finding.objective());
      if (room > 0 && share > 0 && share < 1) {
        double[] inward = Vectors.plus(((Candidate.Point) anchor.candidate()).x(), -1, point.x());
        points.add(
            new Candidate.Point(
                Vectors.plus(point.x(), share, inward),
                point.duals(),
                point.objectiveDual(),
                point.level(),
                point.exposing()));
      }
    }
    return points;
  }
}

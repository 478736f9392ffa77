package org.eigenbridge.solvers.control;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.eigenbridge.solvers.linalg.Cholesky;
import org.eigenbridge.solvers.linalg.Eigen;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.pipeline.Options;
import org.eigenbridge.solvers.pipeline.Result;
import org.eigenbridge.solvers.pipeline.Session;
import org.eigenbridge.solvers.pipeline.Solver;
import org.eigenbridge.solvers.problem.Objective;
import org.eigenbridge.solvers.problem.Problem;
import org.eigenbridge.solvers.progress.Iterate;
import org.eigenbridge.solvers.progress.Method;
import org.eigenbridge.solvers.progress.Monitor;
import org.eigenbridge.solvers.progress.Run;
import org.eigenbridge.solvers.progress.Step;
import org.eigenbridge.solvers.verify.PairValue;
import org.eigenbridge.solvers.verify.systems.ComplexMatrix;
import org.eigenbridge.solvers.verify.systems.Finding;
import org.eigenbridge.solvers.verify.systems.MuJudge;
import org.eigenbridge.solvers.verify.systems.MuScalings;
import org.eigenbridge.solvers.verify.systems.Uncertainty;

/**
 * Minimises the bound of {@link MuBound} as a generalized eigenvalue. Each pass works in the basis
 * that makes the best D the identity, and each of its points is judged on the balanced M itself.
 */
final class MuSearch {
  private static final int PASSES = 20;

  /** Past this condition of D a pass gives way to the next, since its duals would prove little. */
  private static final double CONDITION = 1e3;

  /** The share of the first bound whose square is round-off. */
  private static final double ZERO = 1e-8;

  /** The verifier does not trust a generalized eigenvalue's duals much further out. */
  private static final double LOOSEST_TOL = 5e-4;

  private final ComplexMatrix given;
  private final Uncertainty structure;
  private final double target;
  private final Session session;
  private final Run run;
  private MuVariables variables;
  private MuBalance balance;
  private Matrix m;
  private Objective.GeneralizedEigenvalue pair;

  private Optional<MuScalings> scalings = Optional.empty();
  private double[] best;

  private Optional<MuJudge.Witness> witness = Optional.empty();

  // These are for the balanced matrix.
  private double upper = Double.POSITIVE_INFINITY;
  private double zero;

  /** The scalings that the judge saw last, and what it found. */
  private Optional<MuScalings> judged = Optional.empty();

  private Finding finding = Finding.NOTHING;

  MuSearch(ComplexMatrix given, Uncertainty structure, Session session) {
    this.given = given;
    this.structure = structure;
    this.session = session;
    target = session.options().target().orElse(0);
    run = session.runOf(Method.INTERIOR_POINT);
  }

  void run() {
    variables = new MuVariables(structure, given.isReal());
    balance = new MuBalance(given, structure, run.tol());
    m = balance.balanced(given).embedded(variables.width);
    pair = variables.pair(m);
    consider(variables.nearest(Matrix.identity(m.columns()), m.transpose().scale(0)));
    if (scalings.isEmpty()) {
      return;
    }
    zero = ZERO * upper;
    report(Step.START, 1);
    submit();
    double before = Double.POSITIVE_INFINITY;
    for (int pass = 0; pass < PASSES && !isDone() && upper < before * (1 - run.tol()); pass++) {
      before = upper;
      try {
        new Pass().solve();
      } finally {
        submit();
      }
    }
  }

  private void submit() {
    MuJudge judge = new MuJudge(given, structure, run.tol());
    Finding found =
        session
            .deadline()
            .sparing(() -> judge.check(scalings.orElseThrow(), balance.restored(upper), witness));
    if (found.provesAnything()) {
      finding = found;
      judged = scalings;
    }
  }

  private boolean isDone() {
    return finding.error() <= run.tol() || upper <= zero || beatsTarget() || run.isInterrupted();
  }

  private boolean beatsTarget() {
    return balance.restored(upper) < target;
  }

  private void consider(double[] x) {
    double level = m.maxAbs() == 0 ? 0 : PairValue.at(pair, x);
    double bound = level <= 0 ? 0 : Math.nextUp(Math.sqrt(level));
    double restored = balance.restored(bound);
    // A bound that underflows would be rounded, perhaps down.
    if (bound < upper
        && Double.isFinite(restored)
        && (bound == 0 || restored >= Double.MIN_NORMAL)) {
      Optional<MuScalings> exact = balance.restored(scalingsAt(x));
      if (exact.isPresent()) {
        scalings = exact;
        best = x;
        upper = bound;
      }
    }
  }

  private MuScalings scalingsAt(double[] x) {
    ComplexMatrix h = ComplexMatrix.ofEmbedded(variables.skew.value(x), variables.width);
    return new MuScalings(
        ComplexMatrix.ofEmbedded(variables.in.value(x), variables.width),
        ComplexMatrix.ofEmbedded(variables.out.value(x), variables.width),
        new ComplexMatrix(h.imaginary(), h.real().map(entry -> 0 - entry)));
  }

  private void report(String kind, double residual) {
    run.proceed(
        new Step(kind, new double[0], balance.restored(upper), Double.NaN, residual),
        Integer.MAX_VALUE);
  }

  /** One solve, for the matrix whose best scalings so far are D = I with a bound of 1. */
  private final class Pass implements Monitor {
    private final Cholesky in = Cholesky.regularized(variables.in.value(best));
    private final Cholesky out = Cholesky.regularized(variables.out.value(best));
    private final double unit = upper;
    private boolean drifted;

    void solve() {
      Matrix scaled = out.lower().transposeTimes(in.forward(m.transpose()).transpose());
      Matrix h = in.forward(out.forward(variables.skew.value(best).transpose()).transpose());
      Result result =
          Solver.solve(
              new Problem(
                  variables.count(), variables.quickPair(scaled.scale(1 / unit)), List.of()),
              Options.defaults()
                  .withTol(Math.min(run.tol() / 2, LOOSEST_TOL))
                  .withKeepIterateX(true)
                  .withX0(variables.nearest(Matrix.identity(m.columns()), h.scale(1 / unit))),
              this);
      // The judge of mu checks this level by itself.
      double level =
          Double.isNaN(result.bound())
              ? result.objective() * (1 - Math.min(2 * result.error(), run.tol()))
              : result.bound();
      if (!drifted && level > 0 && result.objectiveDual().isPresent()) {
        Matrix inputs =
            in.backward(Eigen.of(result.objectiveDual().get().dense()).positiveFactor());
        witness =
            Optional.of(
                new MuJudge.Witness(
                    balance.restored(unit * Math.sqrt(level)),
                    balance.restoredInputs(ComplexMatrix.ofColumns(inputs, variables.width))));
      }
    }

    @Override
    public void onIterate(Iterate iterate) {
      if (iterate.step().equals(Step.START) || isCancelled()) {
        return;
      }
      Matrix d = variables.in.value(iterate.x());
      double[] sizes = Eigen.valuesOf(d);
      drifted = sizes[0] > CONDITION * sizes[sizes.length - 1];
      Matrix h = variables.skew.value(iterate.x()).scale(unit / sizes[0]);
      consider(
          variables.nearest(
              in.lower().times(d.scale(1 / sizes[0])).timesTranspose(in.lower()),
              in.lower().times(h).timesTranspose(out.lower())));
      report(iterate.step(), iterate.residual());
    }

    @Override
    public boolean isCancelled() {
      return drifted || isDone();
    }
  }

  MuBound.Answer answer() {
    return new MuBound.Answer(
        summary().toResult(new double[0], session, Method.INTERIOR_POINT), judged);
  }

  private Report summary() {
    String message = "the scalings prove the upper bound";
    if (finding.error() <= run.tol()) {
      message += finding.objective() == 0 ? " 0" : ", and no others give a lower one, within tol";
    } else if (session.isStopped()) {
      return Report.stopped(
          session.stop(), finding, judged.isPresent() ? message : "no bound was proved");
    } else if (judged.isEmpty()) {
      message = "the entries of M are too large or small for a bound in double precision";
    } else if (finding.objective() < target) {
      message += ", which beats target = " + target;
    } else if (upper <= zero) {
      message += "; the least one cannot be told from 0";
    } else if (finding.bound() > 0) {
      message +=
          String.format(Locale.ROOT, ", which is within %.1e of the least one", finding.error());
    } else {
      message += "; it was not verified to be the least, which may not be attained";
    }
    return new Report(finding, message);
  }
}

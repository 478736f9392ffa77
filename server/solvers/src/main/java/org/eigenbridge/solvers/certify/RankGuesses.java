package org.eigenbridge.solvers.certify;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eigenbridge.solvers.cones.Squaring;
import org.eigenbridge.solvers.linalg.Eigen;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.linalg.PreciseMatrix;
import org.eigenbridge.solvers.linalg.Vectors;
import org.eigenbridge.solvers.problem.Constraint;
import org.eigenbridge.solvers.problem.Dual;
import org.eigenbridge.solvers.problem.SampledGram;
import org.eigenbridge.solvers.verify.Standard;

/**
 * The roots that approximate elements of cones may stand for. An exact certificate has a low rank
 * that nobody knows, so the eigenvalues of all cones are cut at their widest gaps, one by one.
 */
final class RankGuesses {
  private static final double CLEAR_GAP = 1e-3;
  private static final int MOST_GAPS = 3;

  private static final int MOST_FIXED_RANK = 3;
  private static final double[] LOCAL_SHARES = {1e-2, 1e-4};

  private final List<Spectrum> spectra;
  private final double largest;

  /**
   * One element.
   *
   * @param units the natural size of each entry of a column; for a matrix, u_i u_j is
   * @param samples if present, the value is a factor V, of whose V V' these entries matter
   */
  @SuppressWarnings("ArrayRecordComponent") // Never changed; equality is not used.
  record Element(Squaring kind, Matrix value, double[] units, Optional<SampledGram> samples) {
    Element(Squaring kind, Matrix value, double[] units) {
      this(kind, value, units, Optional.empty());
    }
  }

  /**
   * A choice of ranks.
   *
   * @param gap the largest eigenvalue that was dropped, over the least that was kept
   * @param least the least eigenvalue that a matrix keeps, over the largest of all
   */
  record Guess(List<Root> roots, double gap, double least) {
    /**
     * Whether it has many columns on a face, where the equations are badly conditioned. The normal
     * equations that then serve need whole elements, so a guess with samples never counts.
     */
    boolean isWide() {
      return roots.stream().allMatch(root -> root.samples().isEmpty())
          && roots.stream()
              .anyMatch(
                  root -> root.isOnCurvedFace() && root.factor().columns() > Standard.WIDE_RANK);
    }
  }

  RankGuesses(List<Element> elements) {
    spectra = elements.stream().map(Spectrum::new).toList();
    largest = Vectors.maxAbs(Vectors.of(spectra.size(), k -> spectra.get(k).largest()));
  }

  /**
   * The likeliest first.
   *
   * @param noise the relative error of the elements
   * @param thorough whether to go on to narrow gaps and to the ranks 1 to 3, which a badly
   *     conditioned basis hides
   */
  List<Guess> list(double noise, boolean thorough) {
    double[] values =
        DoubleStream.concat(
                DoubleStream.of(noise, 1),
                spectra.stream()
                    .filter(spectrum -> spectrum.element.kind != Squaring.FREE)
                    .flatMapToDouble(spectrum -> Arrays.stream(spectrum.values))
                    .map(value -> value / largest))
            .map(value -> Math.max(value, noise))
            .sorted()
            .distinct()
            .toArray();
    Stream<Guess> atGaps =
        IntStream.range(1, values.length)
            .boxed()
            .sorted(Comparator.comparingDouble(k -> values[k - 1] / values[k]))
            .filter(k -> thorough || values[k - 1] <= CLEAR_GAP * values[k])
            .limit(MOST_GAPS)
            .map(
                k ->
                    guess(
                        Math.sqrt(values[k - 1] * values[k]),
                        Integer.MAX_VALUE,
                        values[k - 1] / values[k]));
    Stream<Guess> ofFixedRank =
        IntStream.rangeClosed(1, thorough ? MOST_FIXED_RANK : 0)
            .boxed()
            .map(rank -> guess(10 * noise, rank, 1));
    // The rows of a sparse LMI's proof may fade with distance and show no gap. A few can suffice.
    Stream<Guess> local =
        DoubleStream.of(LOCAL_SHARES)
            .filter(share -> spectra.stream().anyMatch(one -> one.element.samples.isPresent()))
            .mapToObj(share -> guess(share, Integer.MAX_VALUE, 1));
    Set<List<Long>> seen = new HashSet<>();
    return Stream.of(atGaps, ofFixedRank, local)
        .flatMap(guesses -> guesses)
        .filter(guess -> seen.add(shapeOf(guess)))
        .toList();
  }

  /** The roots with all their positive eigenvalues, in double. */
  List<Root> whole() {
    return guess(0, Integer.MAX_VALUE, 1).roots.stream()
        .map(root -> root.withFactor(root.factor().rounded()))
        .toList();
  }

  private static List<Long> shapeOf(Guess guess) {
    return guess.roots.stream()
        .map(root -> Arrays.stream(root.factor().data()).filter(entry -> entry != 0).count())
        .toList();
  }

  private Guess guess(double share, int rank, double gap) {
    return new Guess(
        spectra.stream().map(spectrum -> spectrum.root(share * largest, rank, largest)).toList(),
        gap,
        spectra.stream()
                .filter(spectrum -> spectrum.element.kind == Squaring.GRAM)
                .flatMapToDouble(spectrum -> Arrays.stream(spectrum.values).limit(rank))
                .filter(value -> value > share * largest)
                .min()
                .orElse(largest)
            / largest);
  }

  /** An element's eigenvalues in natural units. */
  private static final class Spectrum {
    final Element element;
    final Matrix natural;
    final double[] values;
    private final Optional<Eigen> eigen;

    Spectrum(Element element) {
      this.element = element;
      double[] factors = Vectors.map(element.units, unit -> 1 / unit);
      boolean matrix = element.kind == Squaring.GRAM;
      Matrix scaled = element.value.withRowsScaled(factors);
      boolean sampled = element.samples.isPresent();
      natural = matrix && !sampled ? scaled.withColumnsScaled(factors) : scaled;
      eigen = matrix ? Optional.of(Eigen.of(sampled ? natural.gram() : natural)) : Optional.empty();
      values =
          element.kind == Squaring.JORDAN
              ? new double[] {natural.get(0, 0) + tail(), natural.get(0, 0) - tail()}
              : element.kind == Squaring.ENTRIES
                  ? natural.map(Math::abs).data()
                  : eigen.map(Eigen::values).orElse(natural.data());
    }

    private double tail() {
      return Constraint.SecondOrder.tailNorm(natural.data());
    }

    double largest() {
      return Vectors.maxAbs(values);
    }

    Root root(double floor, int rank, double scale) {
      double[] roots = Vectors.map(values, value -> value > floor ? Math.sqrt(value) : 0);
      int kept = (int) Arrays.stream(roots).filter(root -> root > 0).count();
      double[] units = element.units;
      double[] rows =
          switch (element.kind) {
            case FREE -> units;
            case ENTRIES -> Vectors.of(units.length, i -> roots[i] > 0 ? units[i] : 0);
            case SQUARES -> Vectors.of(units.length, i -> roots[i] > 0 ? Math.sqrt(units[i]) : 0);
            case JORDAN -> Vectors.map(units, unit -> kept > 0 ? Math.sqrt(unit) : 0);
            case GRAM ->
                Vectors.of(units.length, i -> kept > 0 && !isNoise(i, floor) ? units[i] : 0);
          };
      Matrix factor =
          switch (element.kind) {
            case FREE, ENTRIES -> natural;
            case SQUARES -> Matrix.vector(roots);
            case JORDAN -> jordanRoot(roots);
            case GRAM -> gramRoot(eigen.orElseThrow().leading(Math.min(kept, rank)));
          };
      return new Root(
          element.kind,
          PreciseMatrix.tripled(factor.withRowsScaled(rows)),
          Vectors.times(element.kind.isLinear() ? scale : Math.sqrt(scale), rows),
          element.samples);
    }

    /** A narrow factor has no spare columns for the noise of the rows that play no part. */
    private boolean isNoise(int row, double floor) {
      return element.samples.isPresent() && Dual.ofFactor(natural).get(row, row) <= floor;
    }

    private Matrix gramRoot(Eigen leading) {
      return element.samples.isPresent()
          ? natural.times(leading.vectors())
          : leading.positiveFactor();
    }

    private Matrix jordanRoot(double[] roots) {
      Matrix root = natural.times(tail() > 0 ? (roots[0] - roots[1]) / (2 * tail()) : 0);
      root.set(0, 0, (roots[0] + roots[1]) / 2);
      return root;
    }
  }
}

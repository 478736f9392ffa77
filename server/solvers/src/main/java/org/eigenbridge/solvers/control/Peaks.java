package org.eigenbridge.solvers.control;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.linalg.Vectors;
import org.eigenbridge.solvers.nonconvex.Landscape;
import org.eigenbridge.solvers.problem.AffineFunction;
import org.eigenbridge.solvers.problem.Dual;
import org.eigenbridge.solvers.verify.systems.StationarityJudge;
import org.eigenbridge.solvers.verify.systems.Subgradient;

/** The blocks of a {@link NormLandscape} at one point, highest peak first. */
final class Peaks implements Landscape.Patch {
  private final List<Peak> peaks;
  private final FreeEntries entries;
  private final double[] x;
  private final List<AffineFunction> blocks;

  /** The same as functions of the entries' values. */
  private final List<AffineFunction> inValues;

  Peaks(List<Peak> peaks, FreeEntries entries, double[] x) {
    this.peaks = peaks;
    this.entries = entries;
    this.x = x;
    blocks = peaks.stream().map(peak -> peak.block(entries.rates(x))).toList();
    inValues =
        Double.isInfinite(entries.bound())
            ? blocks
            : peaks.stream().map(peak -> peak.block(Vectors.filled(x.length, 1))).toList();
  }

  @Override
  public List<AffineFunction> blocks() {
    return blocks;
  }

  /** A step as large as the norm moves no entry much further than its bound. */
  @Override
  public Optional<double[]> sizes() {
    double most = entries.bound() / peaks.get(0).gain();
    return Optional.of(
        Vectors.map(sensitivities(), size -> Math.min(most, size > 0 ? 1 / size : 1)));
  }

  /** For each entry, the largest derivative among the peaks. */
  private double[] sensitivities() {
    return peaks.stream()
        .map(Peak::sensitivities)
        .reduce((first, second) -> Vectors.of(first.length, k -> Math.max(first[k], second[k])))
        .orElseThrow();
  }

  @Override
  public double noise() {
    return 1e-13 * peaks.get(0).gain();
  }

  @Override
  public Optional<Matrix> curvature(List<Dual> duals) {
    double[] rates = entries.rates(x);
    return IntStream.range(0, peaks.size())
        .filter(b -> b == 0 || duals.get(b).trace() > 1e-12)
        .mapToObj(b -> peaks.get(b).curvature(duals.get(b)))
        .reduce(Matrix::plus)
        .map(
            hessian ->
                hessian
                    .withRowsScaled(rates)
                    .withColumnsScaled(rates)
                    .addScaled(
                        1,
                        Matrix.diagonal(Vectors.timesEntries(entries.bends(x), gradient(duals)))));
  }

  /** By the entries' values. */
  private double[] gradient(List<Dual> duals) {
    double[] gradient = new double[x.length];
    for (int b = 0; b < peaks.size(); b++) {
      inValues.get(b).addAdjoint(1, duals.get(b).dense(), gradient);
    }
    return gradient;
  }

  /** Each earlier peak hands its multiplier to the peak nearest in frequency. */
  @Override
  public List<Dual> carried(Landscape.Patch earlier, List<Dual> duals) {
    List<Matrix> carried =
        peaks.stream().map(peak -> new Matrix(peak.order(), peak.order())).toList();
    for (int b = 0; b < duals.size(); b++) {
      Peak old = ((Peaks) earlier).peaks.get(b);
      Peak heir = Collections.min(peaks, Comparator.comparingDouble(peak -> distance(old, peak)));
      carried.get(peaks.indexOf(heir)).addScaled(1, heir.carried(old, duals.get(b)));
    }
    return carried.stream().map(Dual::of).toList();
  }

  private static double distance(Peak first, Peak second) {
    double ratio = first.frequency() / second.frequency();
    return (first.plant == second.plant ? 0 : 2)
        + (Double.isNaN(ratio)
            ? 0
            : Math.min(1, Math.abs(Math.log(ratio)))
                + Math.abs(Math.log(first.gain() / second.gain())));
  }

  /** How far the duals are from showing the point stationary, by the search's own responses. */
  double error(List<Dual> duals) {
    Subgradient subgradient = new Subgradient(entries.gain(x), peaks.get(0).gain());
    counted(duals).forEach(b -> peaks.get(b).addTo(subgradient, duals.get(b)));
    return subgradient.error(entries.tuning);
  }

  /** The same duals as a witness for the judge. */
  List<StationarityJudge.Excitation> excitations(List<Dual> duals) {
    return counted(duals).mapToObj(b -> peaks.get(b).excitation(duals.get(b))).toList();
  }

  private IntStream counted(List<Dual> duals) {
    return IntStream.range(0, peaks.size())
        .filter(
            b ->
                duals.get(b).trace() > Vectors.EPSILON
                    || peaks.get(b).gain() >= Subgradient.ACTIVE * peaks.get(0).gain());
  }
}

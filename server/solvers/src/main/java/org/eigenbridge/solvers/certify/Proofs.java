package org.eigenbridge.solvers.certify;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.eigenbridge.solvers.cones.Cone;
import org.eigenbridge.solvers.cones.Squaring;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.linalg.Vectors;
import org.eigenbridge.solvers.problem.AffineMap;
import org.eigenbridge.solvers.problem.Constraint;
import org.eigenbridge.solvers.problem.Dual;
import org.eigenbridge.solvers.problem.Problem;
import org.eigenbridge.solvers.problem.SampledGram;
import org.eigenbridge.solvers.problem.Scaling;

/** States the claims about one problem as equations, and has them refined. */
record Proofs(Problem problem, Scaling scaling) {
  private List<AffineMap> maps() {
    return problem.constraints().stream().map(Constraint::function).toList();
  }

  private <T> List<T> forEachConstraint(IntFunction<T> function) {
    return IntStream.range(0, problem.constraints().size()).mapToObj(function).toList();
  }

  /** For duals with sum F_k*(Z_k) = 0 and sum <F_k(0), Z_k> < 0. */
  Refinement ofInfeasibility(List<Dual> duals, double noise) {
    List<RankGuesses.Element> elements = elementsOf(duals);
    List<AffineMap> maps = mapsFor(elements);
    return new Refinement(
        Equations.ofDuals(maps, new double[problem.variableCount()]),
        maps.stream().map(map -> map.constant().times(-1)).toList(),
        elements,
        noise,
        RoundedData.showIn(problem));
  }

  /** For duals with sum <F_k(x), Z_k> = 0 for every x, and weight on a strict inequality. */
  Refinement ofNoStrictPoint(List<Dual> duals, double noise) {
    int count = problem.variableCount();
    List<RankGuesses.Element> elements = elementsOf(duals);
    return new Refinement(
        Equations.ofDuals(
            mapsFor(elements).stream().map(map -> map.homogenized(count)).toList(),
            new double[count + 1]),
        forEachConstraint(k -> strictWeight(k, elements.get(k).samples())),
        elements,
        noise,
        RoundedData.showIn(problem));
  }

  private Matrix strictWeight(int index, Optional<SampledGram> samples) {
    Constraint constraint = problem.constraints().get(index);
    double[] units = Vectors.map(scaling.rows(index), factor -> 1 / factor);
    return samples
        .map(at -> at.diagonal(Vectors.timesEntries(units, units)))
        .orElseGet(() -> Cone.of(constraint).unit(units))
        .scale(constraint.isStrict() ? 1 : 0);
  }

  /** For duals with sum F_k*(Z_k) = c. */
  Refinement ofBound(List<Dual> duals, double noise) {
    List<RankGuesses.Element> elements = elementsOf(duals);
    return new Refinement(
        Equations.ofDuals(mapsFor(elements), problem.cost()),
        List.of(),
        elements,
        noise,
        RoundedData.showIn(problem));
  }

  /** For a direction with F_k(d) - F_k(0) in its cone for each chosen k, and slope'd > 0. */
  Refinement ofRay(double[] direction, List<Integer> chosen, double[] slope, double noise) {
    return new Refinement(
        Equations.ofSlacks(
            chosen.stream().map(maps()::get).toList(), slope.length, /* ray= */ true),
        List.of(Matrix.vector(slope)),
        elementsOf(direction, chosen),
        noise,
        RoundedData.showIn(problem));
  }

  private List<AffineMap> mapsFor(List<RankGuesses.Element> elements) {
    List<AffineMap> maps = maps();
    return forEachConstraint(
        k -> elements.get(k).samples().<AffineMap>map(SampledGram::map).orElse(maps.get(k)));
  }

  List<RankGuesses.Element> elementsOf(List<Dual> duals) {
    return forEachConstraint(
        k -> {
          Constraint constraint = problem.constraints().get(k);
          Optional<SampledGram> samples = SampledGram.of(constraint.function(), duals.get(k));
          return new RankGuesses.Element(
              Cone.of(constraint).dualSquaring(),
              samples.isPresent() ? duals.get(k).matrix() : duals.get(k).dense(),
              scaling.rows(k),
              samples);
        });
  }

  /** A direction and how it changes each constraint. Those that must not change get 0. */
  private List<RankGuesses.Element> elementsOf(double[] direction, List<Integer> chosen) {
    List<RankGuesses.Element> elements = new ArrayList<>();
    elements.add(
        new RankGuesses.Element(Squaring.FREE, Matrix.vector(direction), scaling.variables()));
    for (int k : chosen) {
      Constraint constraint = problem.constraints().get(k);
      elements.add(
          new RankGuesses.Element(
              Cone.of(constraint).squaring(),
              constraint.function().linear(direction).scale(problem.staysAlongRays(k) ? 0 : 1),
              Vectors.map(scaling.rows(k), factor -> 1 / factor)));
    }
    return elements;
  }
}

package org.eigenbridge.solvers.lifting;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eigenbridge.solvers.linalg.Vectors;
import org.eigenbridge.solvers.problem.Constraint;
import org.eigenbridge.solvers.problem.InvalidProblemException;
import org.eigenbridge.solvers.problem.Objective;
import org.eigenbridge.solvers.problem.Problem;

/**
 * A model with definitions, as a problem in cones. Squares and log dets that stand only in the
 * objective become penalties. Every other definition is relaxed to its {@link Bounds}. The new
 * variables and constraints come after the model's own.
 */
public final class Lifting {
  private final Problem model;
  private final Definition[] owners;

  /** Each after those that its argument uses. */
  private final List<Definition> ordered = new ArrayList<>();

  private final Problem lifted;

  /**
   * Without {@code penalties}, squares and log dets become constraints too.
   *
   * @throws InvalidProblemException naming a definition whose use is not convex
   */
  public Lifting(Problem model, List<Definition> definitions, boolean penalties) {
    this.model = model;
    owners = new Definition[definitions.isEmpty() ? 0 : model.variableCount()];
    for (Definition definition : definitions) {
      for (int k = definition.first(); k < definition.first() + definition.count(); k++) {
        if (owners[k] != null) {
          throw new InvalidProblemException("variable " + (k + 1) + " has two definitions");
        }
        owners[k] = definition;
      }
    }
    sort(definitions);
    lifted = definitions.isEmpty() ? model : lift(penalties && model.isConvex());
  }

  private void sort(List<Definition> definitions) {
    BitSet done = new BitSet();
    List<Definition> waiting = definitions;
    while (!waiting.isEmpty()) {
      List<Definition> later = new ArrayList<>();
      for (Definition definition : waiting) {
        boolean ready =
            Arrays.stream(definition.argument().variables())
                .allMatch(k -> owners[k] == null || done.get(owners[k].first()));
        (ready ? ordered : later).add(definition);
        done.set(definition.first(), ready);
      }
      if (later.size() == waiting.size()) {
        throw new InvalidProblemException(later.get(0).label() + " is defined in a circle");
      }
      waiting = later;
    }
  }

  private Problem lift(boolean penalties) {
    Convexity convexity = new Convexity(owners);
    convexity.checkObjective(model.objective());
    model.constraints().forEach(convexity::check);
    double[] cost = model.cost().clone();
    Bounds bounds = new Bounds(model.variableCount());
    for (int place = ordered.size() - 1; place >= 0; place--) {
      Definition definition = ordered.get(place);
      int first = definition.first();
      boolean constrained = convexity.constrained.get(first);
      if (constrained
          || IntStream.range(first, first + definition.count()).anyMatch(k -> cost[k] != 0)) {
        convexity.checkArgument(definition);
        Optional<Constraint> penalty =
            penalties && !constrained ? penalty(definition, cost[first]) : Optional.empty();
        if (penalty.isPresent()) {
          bounds.constraints.add(penalty.get());
          cost[first] = 0;
        } else {
          bounds.add(definition, convexity.sizes[first]);
        }
      }
    }
    return new Problem(
        bounds.count,
        model.objective() instanceof Objective.Linear linear
            ? new Objective.Linear(
                Arrays.copyOf(cost, bounds.count), linear.constant(), linear.negated())
            : model.objective(),
        Stream.concat(model.constraints().stream(), bounds.constraints.stream()).toList(),
        model.nonlinear(),
        model.data());
  }

  private static Optional<Constraint> penalty(Definition definition, double cost) {
    if (definition instanceof Definition.Squares squares) {
      return Optional.of(
          new Constraint.Squares(
              squares.label(),
              squares.argument().times(Math.sqrt(2 * cost)),
              Optional.of(squares.stated().times(2 * cost))));
    }
    return definition instanceof Definition.LogDet term
        ? Optional.of(new Constraint.LogDet(term.label(), term.argument(), -cost * term.scale()))
        : Optional.empty();
  }

  public Problem problem() {
    return lifted;
  }

  /** The constraints that the model lacks. */
  public List<Constraint> added() {
    return lifted.constraints().subList(model.constraints().size(), lifted.constraints().size());
  }

  public boolean hasDefinitions() {
    return !ordered.isEmpty();
  }

  /** The model's variables, with each defined one at its function's value. Missing ones are 0. */
  public double[] evaluated(double[] x) {
    double[] exact = Arrays.copyOf(x, model.variableCount());
    for (Definition definition : ordered) {
      System.arraycopy(definition.values(exact), 0, exact, definition.first(), definition.count());
    }
    return exact;
  }

  /** The model's objective at such a point, as the user sees it; empty unless it is linear. */
  public OptionalDouble objectiveAt(double[] exact) {
    // A log det that nothing uses may be infinite.
    double[] used = Vectors.of(exact.length, k -> model.cost()[k] == 0 ? 0 : exact[k]);
    return model.objective() instanceof Objective.Linear linear
        ? OptionalDouble.of(linear.forUser(linear.value(used)))
        : OptionalDouble.empty();
  }
}

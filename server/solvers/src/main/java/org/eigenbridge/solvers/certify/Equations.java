package org.eigenbridge.solvers.certify;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.linalg.PreciseMatrix;
import org.eigenbridge.solvers.problem.AffineMap;
import org.eigenbridge.solvers.problem.Operator;

/**
 * The linear equations that make elements of cones a proof. Their left sides come as a list of
 * matrices. Results are as precise as the arguments.
 */
abstract class Equations {

  private final List<Operator> plain;
  private final List<AffineMap> maps;
  private List<Operator> precise;
  private final List<Operator> magnitudes;

  private Equations(List<AffineMap> maps) {

    plain = maps.stream().map(map -> Operator.of(map, /* precise= */ false)).toList();
    this.maps = maps;
    magnitudes = magnitudesOf(maps.stream());
  }

  private static List<Operator> magnitudesOf(Stream<AffineMap> maps) {
    return maps.map(map -> Operator.of(map.mapMagnitudes(datum -> datum), /* precise= */ false))
        .toList();
  }

  /** The sum of F_k*(Z_k) is the cost. The elements are the duals. */
  static Equations ofDuals(List<AffineMap> maps, double[] cost) {
    return new Equations(maps) {
      @Override
      List<Matrix> leftSides(List<Operator> operators, List<Matrix> elements, Part part) {
        Matrix sum = Matrix.vector(cost).times(part == Part.LINEAR ? 0 : -1);
        sum =
            part == Part.TERMS
                ? sum.map(Math::abs)
                : elements.get(0).zeros(cost.length, 1).addScaled(1, sum);
        for (int k = 0; k < operators.size(); k++) {
          operators.get(k).addAdjoint(1, elements.get(k), sum);
        }
        return List.of(sum);
      }

      @Override
      List<Matrix> adjoint(List<Operator> operators, List<Matrix> sides) {
        return operators.stream().map(map -> map.linear(sides.get(0))).toList();
      }

      @Override
      Optional<NormalEquations> normalEquations() {
        return NormalEquations.of(maps, cost.length);
      }
    };
  }

  /**
   * F_k(x) = S_k, or the same without the constants for a ray. The elements are x and then the
   * slacks.
   */
  static Equations ofSlacks(List<AffineMap> maps, int variableCount, boolean ray) {
    return new Equations(maps) {
      @Override
      List<Matrix> leftSides(List<Operator> operators, List<Matrix> elements, Part part) {
        Matrix x = elements.get(0);
        return IntStream.range(0, operators.size())
            .mapToObj(
                k ->
                    (ray || part == Part.LINEAR
                            ? operators.get(k).linear(x)
                            : operators.get(k).value(x))
                        .addScaled(part == Part.TERMS ? 1 : -1, elements.get(k + 1)))
            .toList();
      }

      @Override
      List<Matrix> adjoint(List<Operator> operators, List<Matrix> sides) {
        Matrix sum = sides.get(0).zeros(variableCount, 1);
        List<Matrix> gradients = new ArrayList<>(List.of(sum));
        for (int k = 0; k < sides.size(); k++) {
          Matrix side = sides.get(k);
          side = side.columns() > 1 ? side.copy().symmetrize() : side;
          operators.get(k).addAdjoint(1, side, sum);
          gradients.add(side.times(-1));
        }
        return gradients;
      }
    };
  }

  /** What to evaluate: the sides less their right sides, their linear part, or their terms. */
  enum Part {
    RESIDUAL,
    LINEAR,
    TERMS
  }

  abstract List<Matrix> leftSides(List<Operator> operators, List<Matrix> elements, Part part);

  abstract List<Matrix> adjoint(List<Operator> operators, List<Matrix> sides);

  /** Empty if they cannot be formed, or would not fit in memory. */
  Optional<NormalEquations> normalEquations() {
    return Optional.empty();
  }

  private List<Operator> operatorsFor(List<Matrix> arguments) {
    if (!(arguments.get(0) instanceof PreciseMatrix)) {
      return plain;
    }
    precise =
        precise != null
            ? precise
            : maps.stream().map(map -> Operator.of(map, /* precise= */ true)).toList();
    return precise;
  }

  final List<Matrix> residuals(List<Matrix> elements) {
    return leftSides(operatorsFor(elements), elements, Part.RESIDUAL);
  }

  final List<Matrix> linear(List<Matrix> changes) {
    return leftSides(operatorsFor(changes), changes, Part.LINEAR);
  }

  final List<Matrix> transposed(List<Matrix> sides) {
    return adjoint(operatorsFor(sides), sides);
  }

  /** The sum of the magnitudes in each equation, for elements within these envelopes. */
  final List<Matrix> terms(List<Matrix> envelopes) {
    return leftSides(magnitudes, envelopes, Part.TERMS);
  }
}

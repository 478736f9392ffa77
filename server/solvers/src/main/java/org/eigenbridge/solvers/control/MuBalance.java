package org.eigenbridge.solvers.control;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.eigenbridge.solvers.linalg.Checkpoint;
import org.eigenbridge.solvers.linalg.Matrix;
import org.eigenbridge.solvers.linalg.Vectors;
import org.eigenbridge.solvers.verify.systems.ComplexMatrix;
import org.eigenbridge.solvers.verify.systems.MuScalings;
import org.eigenbridge.solvers.verify.systems.Uncertainty;
import org.eigenbridge.solvers.verify.systems.Uncertainty.Block;
import org.eigenbridge.solvers.verify.systems.Uncertainty.Kind;

/**
 * Scales M by powers of 2 that commute with the uncertainty, so that nothing is rounded. M is a
 * graph whose nodes are the full blocks and the single copies of scalars. Osborne's iteration evens
 * out its loops, and an edge on no loop, whose best scale is 0, is made negligible.
 */
final class MuBalance {
  private static final int SWEEPS = 100;
  private static final double NONE = Double.NEGATIVE_INFINITY;

  /** The widest spread of the exponents, with which D still fits a double. */
  private static final int WIDEST_SPREAD = 1020;

  /** How far edges on no loop may spread them, which leaves room to form M' D M. */
  private static final int SPREAD = 800;

  private final int[] outputs;
  private final int[] inputs;
  private final int unit;

  /** Shrinks the edges on no loop to about tol times the others, as far as the range allows. */
  MuBalance(ComplexMatrix m, Uncertainty structure, double tol) {
    int[] outputNodes = new int[structure.outputs()];
    int[] inputNodes = new int[structure.inputs()];
    int nodes = 0;
    for (Block block : structure.blocks()) {
      int step = block.kind() == Kind.FULL ? 0 : 1;
      for (int k = 0; k < block.outputs(); k++) {
        outputNodes[block.firstOutput() + k] = nodes + step * k;
      }
      for (int k = 0; k < block.inputs(); k++) {
        inputNodes[block.firstInput() + k] = nodes + step * k;
      }
      nodes += step == 0 ? 1 : block.inputs();
    }
    Matrix edges = Matrix.of(nodes, nodes, (i, j) -> NONE);
    for (int j = 0; j < inputNodes.length; j++) {
      for (int i = 0; i < outputNodes.length; i++) {
        double size = Math.max(Math.abs(m.real().get(i, j)), Math.abs(m.imaginary().get(i, j)));
        double known = edges.get(outputNodes[i], inputNodes[j]);
        edges.set(outputNodes[i], inputNodes[j], Math.max(known, log2(size)));
      }
    }
    double[] exponents = exponents(edges, 4 - log2(Math.max(tol, Vectors.EPSILON)));
    outputs = Arrays.stream(outputNodes).map(node -> (int) exponents[node]).toArray();
    inputs = Arrays.stream(inputNodes).map(node -> (int) exponents[node]).toArray();
    double largest = largest(edges, exponents);
    unit = largest == NONE ? 0 : (int) Math.rint(largest);
  }

  /** M with its largest entry near 1. */
  ComplexMatrix balanced(ComplexMatrix m) {
    return m.timesPowersOfTwo(outputs, moved(inputs, -1, -unit));
  }

  /** The bound for M, from that of the balanced matrix. */
  double restored(double bound) {
    return Math.scalb(bound, unit);
  }

  /** The scalings for M, from those of the balanced matrix, if doubles hold them exactly. */
  Optional<MuScalings> restored(MuScalings scalings) {
    Optional<ComplexMatrix> d = exactly(scalings.d(), inputs, inputs);
    Optional<ComplexMatrix> dOut = exactly(scalings.dOut(), outputs, outputs);
    Optional<ComplexMatrix> g = exactly(scalings.g(), inputs, moved(outputs, 1, unit));
    return d.isPresent() && dOut.isPresent() && g.isPresent()
        ? Optional.of(new MuScalings(d.get(), dOut.get(), g.get()))
        : Optional.empty();
  }

  /** Inputs of M, from those of the balanced matrix. */
  ComplexMatrix restoredInputs(ComplexMatrix columns) {
    return columns.timesPowersOfTwo(moved(inputs, -1, 0), new int[columns.real().columns()]);
  }

  private static Optional<ComplexMatrix> exactly(ComplexMatrix given, int[] rows, int[] columns) {
    ComplexMatrix scaled = given.timesPowersOfTwo(rows, columns);
    ComplexMatrix back = scaled.timesPowersOfTwo(moved(rows, -1, 0), moved(columns, -1, 0));
    return Arrays.equals(back.embedded(2).data(), given.embedded(2).data())
        ? Optional.of(scaled)
        : Optional.empty();
  }

  private static int[] moved(int[] exponents, int sign, int shift) {
    return Arrays.stream(exponents).map(exponent -> sign * exponent + shift).toArray();
  }

  /** Whole numbers e, for the edges' logarithms plus e[i] - e[j]. */
  private static double[] exponents(Matrix edges, double digits) {
    int n = edges.rows();
    BitSet[] reach = reach(edges);
    Matrix loops = Matrix.of(n, n, (i, j) -> reach[j].get(i) ? edges.get(i, j) : NONE);
    double[] even = osborne(loops);
    double size = largest(loops, even) > NONE ? largest(loops, even) : largest(edges, even);
    double[] exponents = separated(edges, reach, even, size - digits);
    for (double fewer = digits - 1; fewer >= 0 && spread(exponents) > SPREAD; fewer--) {
      exponents = separated(edges, reach, even, size - fewer);
    }
    double middle = Vectors.min(exponents) + spread(exponents) / 2;
    double share = Math.min(1, WIDEST_SPREAD / spread(exponents));
    return Vectors.map(exponents, exponent -> Math.rint(share * (exponent - middle)));
  }

  /** For each node, itself and those that a path leads to (Warshall). */
  private static BitSet[] reach(Matrix edges) {
    int n = edges.rows();
    BitSet[] reach = new BitSet[n];
    for (int i = 0; i < n; i++) {
      reach[i] = new BitSet(n);
      for (int j = 0; j < n; j++) {
        reach[i].set(j, i == j || edges.get(i, j) > NONE);
      }
    }
    for (int k = 0; k < n; k++) {
      Checkpoint.pass((double) n * n / Long.SIZE);
      for (BitSet reached : reach) {
        if (reached.get(k)) {
          reached.or(reach[k]);
        }
      }
    }
    return reach;
  }

  private static double[] osborne(Matrix loops) {
    int n = loops.rows();
    double[] exponents = new double[n];
    double moved = 1;
    for (int sweep = 0; sweep < SWEEPS && moved > 0.01; sweep++) {
      moved = 0;
      for (int k = 0; k < n; k++) {
        int node = k;
        double row = logNorm(n, j -> j == node ? NONE : loops.get(node, j) - exponents[j]);
        double column = logNorm(n, i -> i == node ? NONE : loops.get(i, node) + exponents[i]);
        if (row > NONE) {
          moved = Math.max(moved, Math.abs((column - row) / 2 - exponents[k]));
          exponents[k] = (column - row) / 2;
        }
      }
    }
    return exponents;
  }

  /** Lowers each strong component, after those that it leads to, until its edges to them fit. */
  private static double[] separated(Matrix edges, BitSet[] reach, double[] even, double ceiling) {
    int n = even.length;
    double[] exponents = even.clone();
    Comparator<Integer> lastFirst = Comparator.comparingInt(node -> reach[node].cardinality());
    for (int i : IntStream.range(0, n).boxed().sorted(lastFirst).toList()) {
      Checkpoint.pass(n);
      double excess = 0;
      for (int j = 0; j < n; j++) {
        if (!reach[j].get(i) && edges.get(i, j) > NONE) {
          excess = Math.max(excess, edges.get(i, j) + exponents[i] - exponents[j] - ceiling);
        }
      }
      for (int j = 0; j < n; j++) {
        exponents[j] -= reach[i].get(j) && reach[j].get(i) ? excess : 0;
      }
    }
    return exponents;
  }

  /** The logarithm of a vector's norm, from those of its entries, whose squares may overflow. */
  private static double logNorm(int length, IntToDoubleFunction entry) {
    Checkpoint.pass(20.0 * length);
    double[] logs = Vectors.of(length, entry);
    double top = Arrays.stream(logs).max().orElse(NONE);
    return top == NONE
        ? NONE
        : top + log2(Vectors.norm(Vectors.map(logs, log -> Math.pow(2, log - top))));
  }

  private static double largest(Matrix edges, double[] exponents) {
    int n = exponents.length;
    Matrix scaled = Matrix.of(n, n, (i, j) -> edges.get(i, j) + exponents[i] - exponents[j]);
    return Arrays.stream(scaled.data()).max().orElse(NONE);
  }

  private static double spread(double[] exponents) {
    return Arrays.stream(exponents).max().orElse(0) - Vectors.min(exponents);
  }

  private static double log2(double value) {
    return Math.log(value) / Math.log(2);
  }
}

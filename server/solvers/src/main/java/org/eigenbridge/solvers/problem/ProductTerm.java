package org.eigenbridge.solvers.problem;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.eigenbridge.solvers.linalg.Checkpoint;
import org.eigenbridge.solvers.linalg.Matrix;

/** The symmetric matrix scale * (L X R' + R X' L'), kept as its factors. */
public record ProductTerm(double scale, Factor left, MatrixVariable variable, Factor right) {
  /** The nonzero sub-block of L X R', which may be shared. */
  Matrix block(double[] x) {
    return right.timesBandTransposed(left.bandTimes(variable.value(x)));
  }

  void addTo(Matrix target, double[] x) {
    Matrix block = block(x);
    if (isWhole(target)) {
      target.addScaled(2 * scale, block);
      return;
    }
    target.addBlock(left.offset(), right.offset(), scale, block);
    target.addBlock(right.offset(), left.offset(), scale, block.transpose());
  }

  void addDiagonal(double[] x, double[] target) {
    int from = Math.max(left.offset(), right.offset());
    int to = Math.min(left.offset() + left.height(), right.offset() + right.height());
    if (from >= to) {
      return;
    }
    Matrix partial = left.bandTimes(variable.value(x));
    for (int j = 0; j < partial.columns(); j++) {
      for (int i = from; i < to; i++) {
        target[i] +=
            2 * scale * partial.get(i - left.offset(), j) * right.get(i - right.offset(), j);
      }
    }
  }

  /** Whether it is a multiple of a symmetric X that fills the matrix, as in X >= 0. */
  private boolean isWhole(Matrix matrix) {
    return left.isIdentity()
        && right.isIdentity()
        && variable.isSymmetric()
        && variable.rows() == matrix.rows();
  }

  /** Adds the term's value times {@code vectors} to target. */
  void addProduct(Matrix target, double[] x, Matrix vectors) {
    Matrix value = variable.value(x);
    target.addBlock(
        left.offset(), 0, scale, left.bandTimes(value.times(right.transposeTimes(vectors))));
    target.addBlock(
        right.offset(),
        0,
        scale,
        right.bandTimes(value.transposeTimes(left.transposeTimes(vectors))));
  }

  /** Adds {@code factor} times the gradient of the inner product with a symmetric dual. */
  public void addAdjoint(double factor, Matrix dual, double[] target) {
    variable.addAdjoint(
        2 * factor * scale,
        isWhole(dual) ? dual : left.transposeTimes(right.premultiplied(dual)),
        target);
  }

  /** The same for the dual V V'. */
  void addFactoredAdjoint(double factor, Matrix vectors, double[] target) {
    variable.addAdjoint(
        2 * factor * scale,
        left.transposeTimes(vectors).timesTranspose(right.transposeTimes(vectors)),
        target);
  }

  /** The same sum in fewer terms, joining those that share the variable and a factor. */
  static List<ProductTerm> joined(List<ProductTerm> terms) {
    List<ProductTerm> joined = new ArrayList<>();
    for (ProductTerm given : terms) {
      ProductTerm term = given;
      for (int k = joined.size() - 1; k >= 0; k--) {
        Optional<ProductTerm> sum = joined.get(k).plus(term);
        if (sum.isPresent()) {
          term = sum.get();
          joined.remove(k);
        }
      }
      joined.add(term);
    }
    return joined.stream().filter(term -> term.scale != 0).toList();
  }

  /** The sum of two terms as one, where they share the variable and a factor. */
  Optional<ProductTerm> plus(ProductTerm other) {
    if (variable != other.variable) {
      return Optional.empty();
    }
    Optional<ProductTerm> sum = plusAligned(other);
    return sum.isPresent() || !variable.isSymmetric() ? sum : plusAligned(other.swapped());
  }

  /** The same term, if X is symmetric. */
  @SuppressWarnings("ArgumentSelectionDefectChecker")
  private ProductTerm swapped() {
    return new ProductTerm(scale, right, variable, left);
  }

  private Optional<ProductTerm> plusAligned(ProductTerm other) {
    boolean sameLeft = left.sameAs(other.left);
    boolean sameRight = right.sameAs(other.right);
    if (sameLeft && sameRight) {
      return Optional.of(new ProductTerm(scale + other.scale, left, variable, right));
    } else if (sameLeft) {
      return Optional.of(
          new ProductTerm(1, left, variable, right.combined(scale, other.right, other.scale)));
    } else if (sameRight) {
      return Optional.of(
          new ProductTerm(1, left.combined(scale, other.left, other.scale), variable, right));
    }
    return Optional.empty();
  }

  /** The number of nonzeros that {@link #expand} hands on. */
  double expandedCount() {
    double[] leftCounts = left.nonzerosByColumn();
    double[] rightCounts = right.nonzerosByColumn();
    double count = 0;
    for (int b = 0; b < variable.columns(); b++) {
      for (int a = 0; a < variable.rows(); a++) {
        count += variable.index(a, b) >= 0 ? leftCounts[a] * rightCounts[b] : 0;
      }
    }
    return count;
  }

  /** Hands each nonzero of the sub-block's coefficient matrices to {@code sink}. */
  void expand(EntrySink sink) {
    for (int b = 0; b < variable.columns(); b++) {
      for (int a = 0; a < variable.rows(); a++) {
        if (variable.index(a, b) >= 0) {
          expand(a, b, sink);
        }
      }
    }
  }

  private void expand(int a, int b, EntrySink sink) {
    Checkpoint.pass(
        (left.isIdentity() ? 1.0 : left.height()) * (right.isIdentity() ? 1 : right.height()));
    for (int j = right.isIdentity() ? b : 0;
        j < (right.isIdentity() ? b + 1 : right.height());
        j++) {
      double weight = scale * variable.sign(a, b) * right.get(j, b);
      for (int i = left.isIdentity() ? a : 0;
          weight != 0 && i < (left.isIdentity() ? a + 1 : left.height());
          i++) {
        sink.accept(
            variable.index(a, b), left.offset() + i, right.offset() + j, weight * left.get(i, a));
      }
    }
  }

  /** Receives entries of coefficient matrices. */
  public interface EntrySink {
    void accept(int variable, int row, int column, double value);
  }
}

package org.eigenbridge.service.codec;

import java.util.function.Consumer;
import org.eigenbridge.service.jobs.Work;
import org.eigenbridge.service.limits.SizeLimits;
import org.eigenbridge.solvers.control.MuBound;
import org.eigenbridge.solvers.pipeline.Memory;
import org.eigenbridge.solvers.pipeline.Options;
import org.eigenbridge.solvers.progress.Cancellation;
import org.eigenbridge.solvers.progress.Monitor;
import org.eigenbridge.solvers.verify.systems.ComplexMatrix;
import org.eigenbridge.v1.Iterate;
import org.eigenbridge.v1.Matrix;
import org.eigenbridge.v1.Result;
import org.eigenbridge.v1.StructuredSingularValue;

/** A request for the bound of a structured singular value that has been checked and decoded. */
final class MuTask implements Work {
  private final MuBound bound;

  MuTask(StructuredSingularValue request, Options options, SizeLimits limits) {
    Matrix m = request.getMatrix();
    bound = new MuBound(decode(m), Matrices.toDense("blocks", request.getBlocks()), options);
    limits.checkVariables((long) bound.unknowns());
    limits.checkMemory(bound.memory().total());
    int order = (int) Math.max(bound.unknowns(), 2.0 * Math.max(m.getRows(), m.getColumns()));
    Matrices.checkFitsArray("the bound's largest matrix", order, order);
  }

  private static ComplexMatrix decode(Matrix m) {
    var real = Matrices.toDense("M", m.toBuilder().clearImaginary().build());
    return new ComplexMatrix(
        real,
        m.hasImaginary()
            ? Matrices.toDense("the imaginary part of M", Matrices.imaginaryPart("M", m))
            : real.zeros(real.rows(), real.columns()));
  }

  private static Matrix.Builder encode(ComplexMatrix matrix) {
    Matrix.Builder message = ResultEncoder.encode(matrix.real());
    return matrix.isReal()
        ? message
        : message.setImaginary(ResultEncoder.encode(matrix.imaginary()));
  }

  @Override
  public Memory memory() {
    return bound.memory();
  }

  @Override
  public Result run(Consumer<Iterate> iterates, Consumer<String> notes, Cancellation cancellation) {
    MuBound.Answer answer =
        bound.solve(
            Monitor.of(step -> iterates.accept(ResultEncoder.encode(step)), notes, cancellation));
    Result.Builder result = ResultEncoder.encode(answer.result()).toBuilder();
    answer
        .scalings()
        .ifPresent(
            scalings ->
                result
                    .getScalingsBuilder()
                    .setD(encode(scalings.d()))
                    .setDOut(encode(scalings.dOut()))
                    .setG(encode(scalings.g())));
    return result.build();
  }
}

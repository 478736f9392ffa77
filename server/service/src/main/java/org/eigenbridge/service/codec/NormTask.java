package org.eigenbridge.service.codec;

import java.util.function.Consumer;
import org.eigenbridge.service.jobs.Work;
import org.eigenbridge.service.limits.SizeLimits;
import org.eigenbridge.solvers.control.SystemNorm;
import org.eigenbridge.solvers.pipeline.Memory;
import org.eigenbridge.solvers.pipeline.Options;
import org.eigenbridge.solvers.progress.Cancellation;
import org.eigenbridge.solvers.verify.systems.StateSpace;
import org.eigenbridge.v1.Iterate;
import org.eigenbridge.v1.Result;

/** A request for an H-infinity norm that has been checked and decoded. */
final class NormTask implements Work {
  private final SystemNorm norm;

  NormTask(org.eigenbridge.v1.SystemNorm request, Options options, SizeLimits limits) {
    StateSpace system =
        new StateSpace(
            Matrices.toDense("A", request.getSystem().getA()),
            Matrices.toDense("B", request.getSystem().getB()),
            Matrices.toDense("C", request.getSystem().getC()),
            Matrices.toDense("D", request.getSystem().getD()));
    norm = new SystemNorm(system, request.getDiscrete(), options);
    limits.checkMemory(norm.memory().total());
    long order = 2L * Math.max(system.states(), Math.max(system.inputs(), system.outputs()));
    int held = (int) Math.min(Integer.MAX_VALUE, order);
    Matrices.checkFitsArray("the norm's largest matrix", held, held);
  }

  @Override
  public Memory memory() {
    return norm.memory();
  }

  @Override
  public Result run(Consumer<Iterate> iterates, Consumer<String> notes, Cancellation cancellation) {
    SystemNorm.Answer answer = norm.solve(cancellation);
    Result result = ResultEncoder.encode(answer.result());
    return Double.isNaN(answer.frequency())
        ? result
        : result.toBuilder().setPeakFrequency(answer.frequency()).build();
  }
}

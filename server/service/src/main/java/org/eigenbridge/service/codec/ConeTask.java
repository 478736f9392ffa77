package org.eigenbridge.service.codec;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.eigenbridge.service.jobs.Work;
import org.eigenbridge.service.limits.SizeLimits;
import org.eigenbridge.solvers.pipeline.ConeResult;
import org.eigenbridge.solvers.pipeline.Memory;
import org.eigenbridge.solvers.pipeline.Options;
import org.eigenbridge.solvers.pipeline.Solver;
import org.eigenbridge.solvers.problem.ConeBlock;
import org.eigenbridge.solvers.problem.ConeProgram;
import org.eigenbridge.solvers.problem.InvalidProblemException;
import org.eigenbridge.solvers.problem.QuadraticForm;
import org.eigenbridge.solvers.problem.RealForm;
import org.eigenbridge.solvers.progress.Cancellation;
import org.eigenbridge.solvers.progress.Monitor;
import org.eigenbridge.solvers.verify.Status;
import org.eigenbridge.v1.Cone;
import org.eigenbridge.v1.ConeSolution;
import org.eigenbridge.v1.Iterate;
import org.eigenbridge.v1.Matrix;
import org.eigenbridge.v1.Result;

/** A cone program that has been checked and decoded. */
final class ConeTask implements Work {
  private final RealForm form;
  private final Options options;
  private final Memory memory;

  ConeTask(ConeProgram program, Options options, SizeLimits limits) {
    form = new RealForm(program);
    this.options = options;
    memory = Memory.of(form.problem(), options);
    limits.checkMemory(memory.total());
    Solver.check(form, options);
  }

  static ConeProgram decode(org.eigenbridge.v1.ConeProgram message) {
    List<ConeBlock> cones = new ArrayList<>();
    for (Cone cone : message.getConesList()) {
      ConeBlock.Kind kind = kind(cone, cones.size());
      QuadraticForm weight = new QuadraticForm();
      if (kind == ConeBlock.Kind.QUADRATIC_COST) {
        String name = "the weight of cone " + (cones.size() + 1);
        Matrices.checkOrder(name, cone.getWeight(), cone.getSize());
        Matrices.forEachFinite(name, cone.getWeight(), weight::add);
      }
      cones.add(new ConeBlock(kind, cone.getSize(), cone.getExponent(), Optional.of(weight)));
    }
    return new ConeProgram(
        Matrices.toComplex("A", message.getA()),
        Matrices.toComplex("b", message.getB()),
        Matrices.toComplex("c", message.getC()),
        cones,
        Set.copyOf(message.getComplexVariablesList()),
        Set.copyOf(message.getComplexRowsList()),
        message.getConstant());
  }

  private static ConeBlock.Kind kind(Cone cone, int position) {
    return switch (cone.getKind()) {
      case CONE_KIND_UNSPECIFIED, UNRECOGNIZED ->
          throw new InvalidProblemException(
              ("cone " + (position + 1) + " is of kind " + cone.getKindValue())
                  + ", which this server lacks");
      default -> ConeBlock.Kind.valueOf(cone.getKind().name().substring("CONE_KIND_".length()));
    };
  }

  @Override
  public Memory memory() {
    return memory;
  }

  @Override
  public Result run(Consumer<Iterate> iterates, Consumer<String> notes, Cancellation cancellation) {
    ConeResult answer =
        Solver.solve(
            form,
            options,
            Monitor.of(step -> iterates.accept(ResultEncoder.encode(step)), notes, cancellation));
    ConeSolution.Builder solution = ConeSolution.newBuilder();
    answer
        .summary()
        .likely()
        .ifPresent(
            status ->
                solution
                    .setLooksInfeasible(status == Status.INFEASIBLE)
                    .setLooksUnbounded(status == Status.UNBOUNDED));
    answer.x().map(ConeTask::encode).ifPresent(solution::setX);
    answer.dual().map(ConeTask::encode).ifPresent(solution::setDual);
    answer.slack().map(ConeTask::encode).ifPresent(solution::setSlack);
    return ResultEncoder.encode(answer.summary()).toBuilder()
        .clearX()
        .clearDuals()
        .clearMultipliers()
        .clearMargins()
        .setConeSolution(solution)
        .build();
  }

  private static Matrix encode(RealForm.Column column) {
    Matrix.Builder matrix = ResultEncoder.encode(column.real());
    column.imaginary().ifPresent(part -> matrix.setImaginary(ResultEncoder.encode(part)));
    return matrix.build();
  }
}

package org.eigenbridge.service.codec;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.eigenbridge.service.jobs.Work;
import org.eigenbridge.service.limits.SizeLimits;
import org.eigenbridge.solvers.control.DesignResult;
import org.eigenbridge.solvers.control.FixedOrderHinf;
import org.eigenbridge.solvers.control.HinfSynthesis;
import org.eigenbridge.solvers.pipeline.Memory;
import org.eigenbridge.solvers.pipeline.Options;
import org.eigenbridge.solvers.problem.InvalidProblemException;
import org.eigenbridge.solvers.progress.Cancellation;
import org.eigenbridge.solvers.progress.Monitor;
import org.eigenbridge.solvers.verify.systems.Plant;
import org.eigenbridge.solvers.verify.systems.StateSpace;
import org.eigenbridge.v1.ControllerDesign;
import org.eigenbridge.v1.FixedOrder;
import org.eigenbridge.v1.FullOrder;
import org.eigenbridge.v1.Iterate;
import org.eigenbridge.v1.Result;

/** A controller design that has been checked and decoded. */
final class DesignTask implements Work {
  private final Function<Monitor, DesignResult> method;
  private final Memory memory;

  DesignTask(ControllerDesign design, Options options, SizeLimits limits) {
    List<Plant> plants = plants(design);
    switch (design.getStructureCase()) {
      case FIXED_ORDER -> {
        FixedOrderHinf.Structure structure = structure(design.getFixedOrder());
        FixedOrderHinf.check(plants.get(0), structure, options);
        method = monitor -> FixedOrderHinf.design(plants, structure, options, monitor);
        memory = FixedOrderHinf.memory(plants, structure.order());
      }
      case FULL_ORDER -> {
        FullOrder structure = design.getFullOrder();
        double backoff =
            structure.hasBackoff() ? structure.getBackoff() : HinfSynthesis.DEFAULT_BACKOFF;
        HinfSynthesis.check(backoff, options);
        method = monitor -> HinfSynthesis.design(plants.get(0), backoff, options, monitor);
        memory = HinfSynthesis.memory(plants.get(0), options);
      }
      default ->
          throw new InvalidProblemException("the design has neither fixed_order nor full_order");
    }
    limits.checkMemory(memory.total());
    if (design.hasFullOrder() && HinfSynthesis.mayUseLmis(plants.get(0), options)) {
      int unknowns = plants.get(0).states() * (plants.get(0).states() + 1) + 1;
      Matrices.checkFitsArray("the design's Newton matrix", unknowns, unknowns);
    }
  }

  private static List<Plant> plants(ControllerDesign design) {
    var systems =
        Stream.concat(
                Stream.of(design.getPlant()),
                design.getFixedOrder().getFurtherPlantsList().stream())
            .toList();
    List<Plant> plants = new ArrayList<>();
    Plant.forEachNamed(
        systems,
        system ->
            plants.add(
                new Plant(
                    new StateSpace(
                        Matrices.toDense("A", system.getA()),
                        Matrices.toDense("B", system.getB()),
                        Matrices.toDense("C", system.getC()),
                        Matrices.toDense("D", system.getD())),
                    design.getMeasurements(),
                    design.getControls(),
                    design.getDiscrete())));
    return plants;
  }

  private static FixedOrderHinf.Structure structure(FixedOrder message) {
    return new FixedOrderHinf.Structure(
        message.getOrder(),
        message.hasInitial()
            ? Optional.of(Matrices.toDense("initial", message.getInitial()))
            : Optional.empty(),
        message.hasFixed()
            ? Optional.of(Matrices.toDense("fixed", message.getFixed()))
            : Optional.empty(),
        message.hasMaxGain() ? message.getMaxGain() : Double.POSITIVE_INFINITY);
  }

  @Override
  public Memory memory() {
    return memory;
  }

  @Override
  public Result run(Consumer<Iterate> iterates, Consumer<String> notes, Cancellation cancellation) {
    DesignResult design =
        method.apply(
            Monitor.of(step -> iterates.accept(ResultEncoder.encode(step)), notes, cancellation));
    Result.Builder result = ResultEncoder.encode(design.result()).toBuilder();
    design
        .controller()
        .ifPresent(
            controller ->
                result
                    .getControllerBuilder()
                    .setA(ResultEncoder.encode(controller.a()))
                    .setB(ResultEncoder.encode(controller.b()))
                    .setC(ResultEncoder.encode(controller.c()))
                    .setD(ResultEncoder.encode(controller.d())));
    return result.build();
  }
}

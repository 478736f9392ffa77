package org.eigenbridge.service.codec;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.eigenbridge.service.formats.MalformedFileException;
import org.eigenbridge.service.formats.Packing;
import org.eigenbridge.service.formats.SdpaProblem;
import org.eigenbridge.service.formats.SdpaReader;
import org.eigenbridge.service.formats.SedumiReader;
import org.eigenbridge.service.limits.SizeLimits;
import org.eigenbridge.solvers.problem.ConeProgram;
import org.eigenbridge.solvers.problem.Constraint;
import org.eigenbridge.solvers.problem.Constraint.Entrywise;
import org.eigenbridge.solvers.problem.FunctionBuilder;
import org.eigenbridge.solvers.problem.InvalidProblemException;
import org.eigenbridge.solvers.problem.Objective;
import org.eigenbridge.solvers.problem.Problem;
import org.eigenbridge.v1.ProblemFile;

/** Turns a file into the solvers' form, with one constraint for each block. */
final class FileDecoder {
  private FileDecoder() {}

  /** Recognises the format from the bytes, and hands the content to the function for it. */
  static <T> T decode(
      ProblemFile file,
      SizeLimits limits,
      Function<Problem, T> ifSdpa,
      Function<ConeProgram, T> ifSedumi) {
    try {
      byte[] content = Packing.gunzip(file.getContent().toByteArray(), limits);
      return SedumiReader.recognises(content)
          ? ifSedumi.apply(SedumiReader.read(content, limits))
          : ifSdpa.apply(problem(SdpaReader.read(content, limits)));
    } catch (MalformedFileException e) {
      String name = file.getName();
      throw new InvalidProblemException((name.isEmpty() ? "" : name + ", ") + e.getMessage());
    }
  }

  private static Problem problem(SdpaProblem sdpa) {
    List<Constraint> constraints = new ArrayList<>();
    for (SdpaProblem.Block block : sdpa.blocks()) {
      constraints.add(constraint("block " + (constraints.size() + 1), block));
    }
    return new Problem(sdpa.cost().length, new Objective.Linear(sdpa.cost()), constraints)
        .withData(Problem.Data.ROUNDED);
  }

  private static Constraint constraint(String label, SdpaProblem.Block block) {
    int order = block.order();
    FunctionBuilder function = new FunctionBuilder(label, order, block.diagonal() ? 1 : order);
    for (SdpaProblem.Part part : block.parts()) {
      int variable = part.matrix() == 0 ? FunctionBuilder.CONSTANT : part.matrix() - 1;
      double sign = part.matrix() == 0 ? -1 : 1;
      for (int k = 0; k < part.values().length; k++) {
        double value = sign * part.values()[k];
        if (block.diagonal()) {
          function.add(variable, part.rows()[k], 0, value);
        } else {
          function.addSymmetric(variable, part.rows()[k], part.columns()[k], value);
        }
      }
    }
    return block.diagonal()
        ? new Entrywise(label, function.entrywise(), Entrywise.Kind.DIAGONAL_BLOCK)
        : new Constraint.MatrixInequality(label, function.symmetric(), /* strict= */ false);
  }
}

package org.eigenbridge.service.cli;

import java.io.IOException;
import java.nio.file.Path;
import org.eigenbridge.service.codec.FileEncoder;
import org.eigenbridge.service.codec.JsonReport;
import org.eigenbridge.service.limits.SizeLimits;
import org.eigenbridge.v1.EncodeFileRequest;
import org.eigenbridge.v1.Result;
import picocli.CommandLine.Option;

/** Where a command's result goes. */
final class ResultOptions {
  @Option(
      names = {"-o", "--output"},
      paramLabel = "FILE",
      description = "Also write the whole result to this .json or .mat file.")
  private String output;

  @Option(names = "--json", description = "Print one JSON object, with the whole result.")
  private boolean json;

  private Path target;

  boolean isJson() {
    return json;
  }

  boolean hasOutput() {
    return output != null;
  }

  /** Refuses an output before the work that it would lose. The input is a file's name, or "-". */
  void prepare(String input) {
    if (output != null) {
      FileEncoder.extension(output, /* forResult= */ true);
      target = UserFiles.writable(output, input);
    }
  }

  /** Returns the exit code. */
  int deliver(Result result, Terminal terminal) throws IOException {
    if (json) {
      JsonReport.write(result, terminal.out());
    } else {
      TextReport.write(result, terminal.out());
    }
    if (target != null) {
      EncodeFileRequest request =
          EncodeFileRequest.newBuilder().setName(output).setResult(result).build();
      UserFiles.write(target, FileEncoder.encode(request, SizeLimits.DEFAULT));
    }
    terminal.checkOutput();
    return switch (result.getStatus()) {
      case STATUS_OPTIMAL,
          STATUS_FEASIBLE,
          STATUS_INFEASIBLE,
          STATUS_UNBOUNDED,
          STATUS_STATIONARY ->
          ExitCode.FIRM_ANSWER;
      default -> ExitCode.NO_FIRM_ANSWER;
    };
  }
}

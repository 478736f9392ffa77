package org.eigenbridge.service.cli;

import java.nio.file.Path;
import org.eigenbridge.service.codec.FileEncoder;
import org.eigenbridge.service.limits.SizeLimits;
import org.eigenbridge.v1.EncodeFileRequest;
import org.eigenbridge.v1.Task;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** eigenbridge convert IN OUT. */
@Command(name = "convert", description = "Writes a problem file again as SDPA sparse.")
final class ConvertCommand implements Runnable {
  @Parameters(
      index = "0",
      paramLabel = "IN",
      description = "An SDPA or SeDuMi file, or - for standard input.")
  private String input;

  @Parameters(
      index = "1",
      paramLabel = "OUT",
      description = "A name that ends in .dat-s or .sdpa, which .gz may follow.")
  private String output;

  @Override
  public void run() {
    Path target = UserFiles.writable(output, input);
    Task.Builder task = Task.newBuilder().setFile(UserFiles.read(input));
    UserFiles.write(
        target,
        FileEncoder.encode(
            EncodeFileRequest.newBuilder().setName(output).setTask(task).build(),
            SizeLimits.DEFAULT));
  }
}

package org.eigenbridge.service.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** A real server on a free loopback port, or on the port that its flags name. Closing kills it. */
final class ServerProcess implements AutoCloseable {
  final Process process;
  final String address;
  private final BufferedReader output;

  ServerProcess(Path log, Map<String, String> environment, String... flags) throws IOException {
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "@src/main/config/jvm.options",
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName(),
                "serve"));
    command.addAll(List.of(flags));
    if (!command.contains("--listen") && !command.contains("--private")) {
      command.add("--listen=127.0.0.1:0");
    }
    ProcessBuilder builder =
        new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.appendTo(log.toFile()));
    builder
        .environment()
        .keySet()
        .removeIf(name -> name.contains("JAVA_") || name.startsWith("EIGENBRIDGE_"));
    builder.environment().putAll(environment);
    process = builder.start();
    output = process.inputReader(UTF_8);
    address = nextAddress("listening");
  }

  String nextAddress(String word) throws IOException {
    String line = String.valueOf(output.readLine());
    assertTrue(line.matches(word + " on 127\\.0\\.0\\.1:\\d+"), line);
    return line.substring(line.lastIndexOf(' ') + 1);
  }

  /** Sends SIGTERM, and returns the exit code. */
  int terminate() throws InterruptedException {
    process.toHandle().destroy();
    return process.waitFor();
  }

  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }
}

package org.eigenbridge.client.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/** A shared server on a free loopback port. */
final class TestServer implements AutoCloseable {
  private final Process process;
  private int port;

  TestServer(Path folder, String token, String... flags) throws IOException {
    List<String> command = new ArrayList<>();
    command.add(Paths.get(System.getProperty("java.home"), "bin", "java").toString());
    Collections.addAll(command, "@jvm.options", "-jar", "eigenbridge-server.jar", "serve");
    Collections.addAll(command, "--listen", "127.0.0.1:0");
    Collections.addAll(command, flags);
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .directory(Paths.get("../../server/service/target/server").toFile())
            .redirectError(Files.createTempFile(folder, "server", ".log").toFile());
    builder.environment().put("EIGENBRIDGE_TOKEN", token);
    process = builder.start();
  }

  /** Makes NAME.key and NAME.pem, which the folder's "ca" signs if there is a subject. */
  static String[] certificate(Path folder, String name, String subject) throws Exception {
    String command =
        "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2"
            + String.format(" -subj /CN=%1$s -keyout %1$s.key -out %1$s.pem", name)
            + (subject.isEmpty() ? "" : " -CA ca.pem -CAkey ca.key -addext subjectAltName=")
            + subject;
    ProcessBuilder openssl = new ProcessBuilder(Arrays.asList(command.split(" ", -1)));
    assertEquals(0, openssl.directory(folder.toFile()).start().waitFor(), command);
    Path stem = folder.resolve(name);
    return new String[] {"--tls-cert", stem + ".pem", "--tls-key", stem + ".key"};
  }

  /** Waits until it listens. */
  int port() throws IOException {
    if (port == 0) {
      String line =
          new BufferedReader(new InputStreamReader(process.getInputStream(), UTF_8)).readLine();
      assertTrue(line != null && line.startsWith("listening on "), line);
      port = Integer.parseInt(line.substring(line.lastIndexOf(':') + 1));
    }
    return port;
  }

  String address() throws IOException {
    return "127.0.0.1:" + port();
  }

  @Override
  public void close() throws InterruptedException {
    process.destroyForcibly().waitFor();
  }
}

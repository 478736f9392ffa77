package org.eigenbridge.service.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(120)
class CommandLineTest {
  private static final String EXAMPLE = "../../examples/lqr.dat-s";
  private static final double OPTIMUM = -2 * Math.sqrt(3);

  private final Map<String, String> environment = new HashMap<>();

  @TempDir Path folder;

  private Run run(String... args) {
    return Run.of(environment, args);
  }

  private String file(String content) throws IOException {
    return Files.writeString(folder.resolve("plant %s.dat-s"), content).toString();
  }

  @Test
  void printsIteratesToStandardErrorAndTheResultToStandardOutput() {
    Run run = run("solve", EXAMPLE);
    assertEquals(0, run.code(), run.err());
    assertTrue(run.out().startsWith("status       optimal"), run.out());
    assertTrue(run.err().lines().count() > 3);
    assertEquals(1, run.err().lines().map(String::length).distinct().count());
    assertEquals("", run("solve", EXAMPLE, "--quiet").err());
    assertTrue(run("solve", EXAMPLE, "--verbose").err().contains("linear algebra"));
  }

  @Test
  void jsonHasADualPerBlockInTheFileOrder() throws IOException {
    // Minimise x1 + x2 with x1 >= 2, x2 >= 0 and x1 x2 >= 1: x = (2, 1/2).
    String path =
        file("2\n2\n-2 2\n1 1\n0 1 1 1 2\n1 1 1 1 1\n2 1 2 2 1\n0 2 1 2 -1\n1 2 1 1 1\n2 2 2 2 1");
    JsonObject result = run("solve", path, "--json").json();
    assertEquals("optimal", result.get("status").getAsString());
    assertEquals(2.5, result.get("objective").getAsDouble(), 1e-7);
    JsonArray duals = result.getAsJsonArray("duals");
    assertEquals(0.75, duals.get(0).getAsJsonArray().get(0).getAsDouble(), 1e-3);
    assertEquals(
        -0.5, duals.get(1).getAsJsonArray().get(0).getAsJsonArray().get(1).getAsDouble(), 1e-3);
    assertEquals(2, result.getAsJsonArray("margins").size());
    assertEquals(result.get("iterations").getAsInt() + 1, result.getAsJsonArray("history").size());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "smoothing-newton",
        "approximate-eigenvalue",
        "second-order-bundle",
        "spectral-bundle --bundle-size 3",
        "smoothing-gradient"
      })
  void eigenvalueMethodsTakeAFileWhoseDualHasConstantTrace(String choice) throws IOException {
    // Minimise x1 + x2 with [x1 + 1, -3; -3, x2] semidefinite: x = (2, 3).
    String path = file("2\n1\n2\n1 1\n0 1 1 1 -1\n0 1 1 2 3\n1 1 1 1 1\n2 1 2 2 1\n");
    List<String> args = new ArrayList<>(List.of("solve", path, "--json", "--tol", "1e-3"));
    List<String> words = List.of(choice.split(" ", -1));
    args.add("--method");
    args.addAll(words);
    Run run = run(args.toArray(String[]::new));
    assertEquals(0, run.code(), run.err());
    assertEquals(5, run.json().get("objective").getAsDouble(), 1e-2);
    assertEquals(words.get(0), run.json().get("method").getAsString());
  }

  @ParameterizedTest
  @CsvSource({"--paper-constants, paper_constants", "--bundle-size=5, bundle_size"})
  void anOptionThatTheMethodDoesNotUseIsBadInput(String flag, String name) {
    Run run = run("solve", EXAMPLE, "--method", "interior-point", flag);
    assertEquals(2, run.code());
    assertTrue(run.err().contains(name), run.err());
  }

  @Test
  void infeasibilityIsAFirmAnswerInStrictJson() throws IOException {
    Run run = run("solve", file("1\n1\n2\n1\n0 1 1 1 1\n1 1 1 1 1\n1 1 2 2 -1\n"), "--json");
    assertEquals(0, run.code());
    assertEquals("infeasible", run.json().get("status").getAsString());
    assertTrue(run.json().get("objective").isJsonNull());
  }

  @ParameterizedTest
  @CsvSource({"--max-iterations, 1", "--time-limit, 1e-12"})
  void aLimitIsNoFirmAnswer(String option, String value) {
    Run run = run("solve", EXAMPLE, "--json", option, value);
    assertEquals(1, run.code());
    assertEquals("limit", run.json().get("status").getAsString());
    assertEquals(3, run.json().getAsJsonArray("x").size());
  }

  @ParameterizedTest
  @CsvSource({
    "--method=simplex, interior-point",
    "--tol=0, tol",
    "--tol=NaN, tol",
    "--tol=small, --tol",
    "--time-limit=-1, --time-limit",
    "--max-iterations=-1, max_iterations",
    "--server=127.0.0.1, HOST:PORT",
    "--tolerance=1, --tolerance"
  })
  void badUsageNamesItsCause(String option, String cause) {
    Run run = run("solve", EXAMPLE, option);
    assertEquals(2, run.code());
    assertEquals("", run.out());
    assertTrue(run.err().contains(cause), run.err());
  }

  @Test
  void aBadFileIsNamedWithItsLineAndStaysText() throws IOException {
    Run run = run("solve", file("1\n1\n1\n1\n1 1 1 1 \u001b[2J\n"));
    assertEquals(2, run.code());
    assertTrue(run.err().contains("plant %s.dat-s, line 5: "), run.err());
    assertFalse(run.err().contains("\u001b"));
    assertEquals(2, run("solve", folder.resolve("absent").toString()).code());
    assertEquals(2, run("solve", folder.toString()).code());
    assertEquals(2, run().code());
  }

  @Test
  void aPrivateServerSolvesSilentlyAndEndsWithItsInput() throws Exception {
    Path log = folder.resolve("log");
    try (ServerProcess server =
        new ServerProcess(log, Map.of("EIGENBRIDGE_TOKEN", "secret"), "--private")) {
      environment.put("EIGENBRIDGE_SERVER", server.address);
      assertEquals(3, run("solve", EXAMPLE).code());

      environment.put("EIGENBRIDGE_TOKEN", "secret");
      assertEquals(
          OPTIMUM, run("solve", EXAMPLE, "--json").json().get("objective").getAsDouble(), 1e-7);
      assertEquals(2, run("solve", file("1\n")).code());

      server.process.getOutputStream().close();
      assertTrue(server.process.waitFor(60, TimeUnit.SECONDS));

      assertEquals("", Files.readString(log));
      Run unreachable = run("solve", EXAMPLE);
      assertEquals(3, unreachable.code());
      assertEquals(1, unreachable.err().lines().count());
    }
  }
}

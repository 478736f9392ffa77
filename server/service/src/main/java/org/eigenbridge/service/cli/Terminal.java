package org.eigenbridge.service.cli;

import java.io.PrintWriter;
import java.util.HexFormat;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.eigenbridge.service.rpc.BearerToken;

/**
 * A command's surroundings.
 *
 * @param onInterrupt registers what Ctrl-C does
 */
record Terminal(
    PrintWriter out,
    PrintWriter err,
    Map<String, String> environment,
    Consumer<Runnable> onInterrupt) {

  /** Returns an environment variable. An empty one counts as not set. */
  Optional<String> variable(String name) {
    return Optional.ofNullable(environment.get(name)).map(String::strip).filter(v -> !v.isEmpty());
  }

  Optional<BearerToken> token() {
    Optional<String> token = variable("EIGENBRIDGE_TOKEN");
    if (token.isPresent() && !token.get().chars().allMatch(c -> c >= ' ' && c <= '~')) {
      throw new CommandFailure(ExitCode.BAD_INPUT, "EIGENBRIDGE_TOKEN must be printable ASCII");
    }
    return token.map(BearerToken::new);
  }

  /** Writes one line to standard error. */
  void note(String text) {
    err.println("eigenbridge: " + printable(text));
  }

  /** Writes lines of the iteration table to standard error. */
  void showTable(String lines) {
    lines.lines().map(Terminal::printable).forEach(err::println);
  }

  void checkOutput() {
    if (out.checkError()) {
      throw new CommandFailure(ExitCode.NO_FIRM_ANSWER, "cannot write to standard output");
    }
  }

  /**
   * Spells out control characters, so that a user's text cannot steer the terminal or break a line.
   */
  static String printable(String text) {
    StringBuilder safe = new StringBuilder();
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      switch (Character.getType(c)) {
        case Character.CONTROL,
            Character.FORMAT,
            Character.LINE_SEPARATOR,
            Character.PARAGRAPH_SEPARATOR ->
            safe.append("\\u").append(HexFormat.of().toHexDigits(c));
        default -> safe.append(c);
      }
    }
    return safe.toString();
  }
}

package org.eigenbridge.service.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.GsonBuilder;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.Strictness;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Map;

/** One command, run in this process. */
record Run(int code, String out, String err) {
  static Run of(Map<String, String> environment, String... args) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int code =
        Main.run(
            new Terminal(new PrintWriter(out), new PrintWriter(err), environment, action -> {}),
            args);
    return new Run(code, out.toString(), err.toString());
  }

  JsonElement parsed() {
    return new GsonBuilder()
        .setStrictness(Strictness.STRICT)
        .create()
        .fromJson(out, JsonElement.class);
  }

  JsonObject json() {
    return parsed().getAsJsonObject();
  }

  void assertFails(int expected, String cause) {
    assertEquals(expected, code, err);
    assertTrue(err.contains(cause), err);
  }
}

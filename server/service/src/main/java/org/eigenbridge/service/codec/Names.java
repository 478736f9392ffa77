package org.eigenbridge.service.codec;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.eigenbridge.v1.JobState;
import org.eigenbridge.v1.Method;
import org.eigenbridge.v1.Status;

/** How users spell the protocol's enums: METHOD_INTERIOR_POINT is "interior-point". */
public final class Names {
  private Names() {}

  public static String of(Status status) {
    return spell(status, "STATUS_");
  }

  public static String of(JobState state) {
    return spell(state, "JOB_STATE_");
  }

  public static String of(Method method) {
    return spell(method, "METHOD_");
  }

  public static List<String> methods() {
    return namedMethods().stream().map(Names::of).toList();
  }

  public static Optional<Method> method(String name) {
    return namedMethods().stream().filter(method -> of(method).equals(name)).findFirst();
  }

  private static List<Method> namedMethods() {
    return Arrays.stream(Method.values())
        .filter(method -> method != Method.METHOD_UNSPECIFIED && method != Method.UNRECOGNIZED)
        .toList();
  }

  private static String spell(Enum<?> value, String prefix) {
    return value.name().replace(prefix, "").replace('_', '-').toLowerCase(Locale.ROOT);
  }
}

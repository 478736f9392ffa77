package org.eigenbridge.service.limits;

import org.eigenbridge.solvers.problem.InvalidProblemException;

/**
 * How large a problem may be. Each check throws an {@link InvalidProblemException} that names the
 * limit and its flag.
 *
 * @param order of one matrix inequality or matrix variable
 * @param memory for all running jobs together, and so for any one of them
 */
public record SizeLimits(
    int messageBytes, int unpackedBytes, int order, int variables, long memory) {
  /** Protobuf's and Java's own limit on an array, with room for a header. */
  public static final int MOST_BYTES = Integer.MAX_VALUE - 8;

  public static final int DEFAULT_ORDER = 1_000_000;
  public static final int DEFAULT_VARIABLES = 20_000_000;

  public static final SizeLimits DEFAULT = within(Runtime.getRuntime().maxMemory());

  /** The defaults for so much memory. Data are held some four times over as they are decoded. */
  public static SizeLimits within(long memory) {
    return new SizeLimits(
        (int) Math.min(MOST_BYTES, memory / 4),
        (int) Math.min(1 << 30, memory / 4),
        DEFAULT_ORDER,
        DEFAULT_VARIABLES,
        memory);
  }

  public void checkOrder(String what, long given) {
    if (given > order) {
      throw exceeded(what + " has order " + given + ", above", order, "serve --max-order");
    }
  }

  public void checkVariables(long given) {
    if (given > variables) {
      throw exceeded(
          "the problem has " + given + " variables, above", variables, "serve --max-variables");
    }
  }

  public void checkUnpacked(long bytes) {
    if (bytes > unpackedBytes) {
      throw exceeded(
          "the file unpacks to more than",
          ByteSize.format(unpackedBytes),
          "serve --max-unpacked-size");
    }
  }

  public void checkMemory(double bytes) {
    if (bytes > memory) {
      String limit = ByteSize.format((double) memory);
      String need = ByteSize.format(bytes);
      throw exceeded(
          need.equals(limit)
              ? "the problem needs more memory than"
              : "the problem needs about " + need + " of memory, above",
          limit,
          "serve --max-memory and Java's -Xmx");
    }
  }

  private static InvalidProblemException exceeded(String claim, Object limit, String flags) {
    return new InvalidProblemException(claim + " the limit of " + limit + " set by " + flags);
  }
}

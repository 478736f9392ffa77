package org.eigenbridge.solvers.progress;

/** Tells a solve when to stop early. It is asked on the solving thread and must not block. */
@FunctionalInterface
public interface Cancellation {
  String BY_THE_USER = "cancelled by the user";

  /** Polled at least once per iteration. */
  boolean isCancelled();

  /** How the message of a cancelled solve begins. */
  default String reason() {
    return BY_THE_USER;
  }
}

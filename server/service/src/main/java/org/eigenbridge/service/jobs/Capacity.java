package org.eigenbridge.service.jobs;

import org.eigenbridge.service.limits.SizeLimits;

/**
 * How much a server takes on.
 *
 * @param solves how many jobs run at once
 * @param queue how many more may wait
 * @param memory for all running jobs together. The data of the waiting ones may take a quarter
 *     more.
 */
public record Capacity(int solves, int queue, long memory) {
  public static final int DEFAULT_QUEUE = 10_000;

  /** More than the cores of a small machine, so that a few users never wait for each other. */
  public static final int DEFAULT_SOLVES = Math.max(4, Runtime.getRuntime().availableProcessors());

  public static final Capacity DEFAULT =
      new Capacity(DEFAULT_SOLVES, DEFAULT_QUEUE, SizeLimits.DEFAULT.memory());
}

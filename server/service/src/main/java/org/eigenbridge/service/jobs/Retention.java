package org.eigenbridge.service.jobs;

/**
 * The most ended jobs that a server keeps, and the most bytes. The oldest go first, the newest
 * never.
 *
 * @param unstoredBytes the most that results may take in memory while a data folder refuses them
 */
public record Retention(int jobs, long bytes, long unstoredBytes) {
  public static final int DEFAULT_JOBS = 10_000;
  public static final long DEFAULT_STORED_BYTES = 10L << 30;

  /** For a server without a data folder. */
  public static Retention inMemory(long memory) {
    return new Retention(DEFAULT_JOBS, memory / 8, memory / 8);
  }
}

package org.eigenbridge.service.jobs;

import java.util.concurrent.ExecutorService;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;

/** Thread pools on which the kernels can run. */
public final class Threads {
  /** OpenBLAS keeps large work arrays on the caller's stack. Untouched pages cost nothing. */
  private static final long STACK_BYTES = 64L << 20;

  private static final int IDLE_SECONDS = 20;

  private Threads() {}

  /** Returns a pool of daemon threads, which grows as needed and shrinks when idle. */
  public static ExecutorService newPool(String namePrefix) {
    AtomicInteger count = new AtomicInteger();
    return new ThreadPoolExecutor(
        0,
        Integer.MAX_VALUE,
        IDLE_SECONDS,
        TimeUnit.SECONDS,
        new SynchronousQueue<>(),
        task -> {
          Thread thread = new Thread(null, task, namePrefix + count.incrementAndGet(), STACK_BYTES);
          thread.setDaemon(true);
          return thread;
        });
  }
}

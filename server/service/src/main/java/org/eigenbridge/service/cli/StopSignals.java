package org.eigenbridge.service.cli;

import java.util.concurrent.CountDownLatch;

/** The signals that end a server: SIGTERM in its own time, and Ctrl-C or a second one at once. */
final class StopSignals {
  private final CountDownLatch received = new CountDownLatch(1);
  private volatile boolean urgent;

  StopSignals(boolean takeInterrupt) {
    Signals.handle("TERM", () -> receive(received.getCount() == 0));
    if (takeInterrupt) {
      Signals.handle("INT", () -> receive(true));
    }
  }

  private void receive(boolean atOnce) {
    if (atOnce) {
      urgent = true;
    }
    received.countDown();
  }

  void await() throws InterruptedException {
    received.await();
  }

  boolean isUrgent() {
    return urgent;
  }
}

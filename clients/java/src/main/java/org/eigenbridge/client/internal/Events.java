package org.eigenbridge.client.internal;

import java.util.concurrent.TimeUnit;

/** The responses to one request, for one reader. Closing cancels the call. */
public interface Events<R> extends AutoCloseable {
  /** Returns the next response, or null if none comes in time. Throws if the call has failed. */
  R poll(long nanos) throws InterruptedException;

  /** Returns the next response, or null after the last. */
  default R take() throws InterruptedException {
    R next = null;
    while (next == null && !isFinished()) {
      next = poll(TimeUnit.MILLISECONDS.toNanos(200));
    }
    return next;
  }

  /** Tells whether a response has arrived and has not been read. */
  boolean hasWaiting();

  /** Tells whether any response has arrived. */
  boolean wasAnswered();

  /** Tells whether the call succeeded and every response has been read. */
  boolean isFinished();

  @Override
  void close();
}

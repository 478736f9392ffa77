package org.eigenbridge.service.rpc;

import io.grpc.stub.ServerCallStreamObserver;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Predicate;
import java.util.function.Supplier;

/**
 * Sends a job's events as fast as the caller takes them. What the caller is not ready for waits in
 * the job's bounded log, not in the transport.
 */
final class JobStream<T> {
  private final ServerCallStreamObserver<T> call;
  private final Predicate<T> isLast;
  private Supplier<T> feed = () -> null;
  private Runnable release = () -> {};
  private boolean ended;

  JobStream(ServerCallStreamObserver<T> call, Predicate<T> isLast) {
    this.call = call;
    this.isLast = isLast;
    call.setOnReadyHandler(this::pump);
    call.setOnCancelHandler(() -> release.run());
    call.setOnCloseHandler(() -> release.run());
  }

  /** Says what to do when the call is over, however it ends. Only the call's handlers may. */
  void onRelease(Runnable action) {
    release = action;
  }

  /** Returns a watcher that pumps on another thread, with at most one more pump waiting. */
  Runnable pumpOn(Executor threads) {
    AtomicBoolean waiting = new AtomicBoolean();
    return () -> {
      if (!waiting.getAndSet(true)) {
        threads.execute(
            () -> {
              synchronized (this) {
                waiting.set(false);
                pump();
              }
            });
      }
    };
  }

  /** Starts to send from a feed, which gives null while it has no event. */
  synchronized void follow(Supplier<T> events) {
    feed = events;
    pump();
  }

  /** Sends what can be sent without waiting. Called when the job or the transport moves on. */
  synchronized void pump() {
    try {
      while (!ended && call.isReady()) {
        T event = feed.get();
        if (event == null) {
          return;
        }
        call.onNext(event);
        if (isLast.test(event)) {
          ended = true;
          call.onCompleted();
        }
      }
    } catch (RuntimeException | OutOfMemoryError e) {
      fail(e);
    }
  }

  synchronized void fail(Throwable cause) {
    if (!ended) {
      ended = true;
      call.onError(Statuses.of(cause));
    }
  }

  synchronized boolean hasEnded() {
    return ended;
  }
}

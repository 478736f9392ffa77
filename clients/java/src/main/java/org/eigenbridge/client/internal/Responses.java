package org.eigenbridge.client.internal;

import io.grpc.ClientCall;
import io.grpc.Metadata;
import io.grpc.Status;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.TimeUnit;

/** The responses of a running call, read at the reader's pace. Closing cancels the call. */
public final class Responses<R> implements Events<R> {
  /** The most messages that wait here. The server holds back the rest. */
  private static final int WINDOW = 64;

  private static final long CONNECT_NANOS = TimeUnit.SECONDS.toNanos(10);

  private final Connection connection;
  private final ClientCall<?, R> call;
  private final Queue<R> waiting = new ArrayDeque<>();
  private Status ending;
  private boolean answered;
  private Long connectingSince;

  private Responses(Connection connection, ClientCall<?, R> call) {
    this.connection = connection;
    this.call = call;
  }

  static <R> Responses<R> start(Connection connection, ClientCall<?, R> call, Runnable onEnd) {
    Responses<R> responses = new Responses<>(connection, call);
    call.start(
        new ClientCall.Listener<R>() {
          @Override
          public void onMessage(R message) {
            responses.add(message);
          }

          @Override
          public void onClose(Status status, Metadata trailers) {
            responses.end(status);
            onEnd.run();
          }
        },
        new Metadata());
    call.request(WINDOW);
    return responses;
  }

  /** Sends a message of the method's request type. Only the reader's thread may call this. */
  @SuppressWarnings("unchecked") // The marshaller refuses any other type.
  public void send(Object request) {
    ((ClientCall<Object, R>) call).sendMessage(request);
  }

  void endRequests() {
    call.halfClose();
  }

  private synchronized void add(R message) {
    answered = true;
    waiting.add(message);
    notifyAll();
  }

  private synchronized void end(Status status) {
    if (ending == null) {
      ending = status;
    }
    notifyAll();
  }

  @Override
  public R poll(long nanos) throws InterruptedException {
    R next;
    synchronized (this) {
      long deadline = System.nanoTime() + nanos;
      for (long left = nanos; left > 0 && waiting.isEmpty() && ending == null; ) {
        TimeUnit.NANOSECONDS.timedWait(this, left);
        left = deadline - System.nanoTime();
      }
      next = waiting.poll();
      if (next == null) {
        if (!answered && connectsInVain()) {
          end(Status.UNAVAILABLE);
        }
        if (ending != null && !ending.isOk()) {
          throw connection.explain(ending, answered);
        }
      }
      if (next == null || ending != null) {
        return next;
      }
    }
    call.request(1);
    return next;
  }

  /** gRPC waits for ever on a peer that takes the connection and says nothing. */
  private boolean connectsInVain() {
    if (!connection.isConnecting()) {
      connectingSince = null;
    } else if (connectingSince == null) {
      connectingSince = System.nanoTime();
    }
    return connectingSince != null && System.nanoTime() - connectingSince > CONNECT_NANOS;
  }

  @Override
  public synchronized boolean hasWaiting() {
    return !waiting.isEmpty();
  }

  @Override
  public synchronized boolean wasAnswered() {
    return answered;
  }

  @Override
  public synchronized boolean isFinished() {
    return waiting.isEmpty() && ending != null && ending.isOk();
  }

  @Override
  public void close() {
    if (!isFinished()) {
      call.cancel("The client stopped waiting.", null);
    }
  }
}

package org.eigenbridge.client.internal;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.eigenbridge.client.EigenbridgeException;
import org.eigenbridge.client.EigenbridgeException.Kind;
import org.eigenbridge.v1.Result;
import org.eigenbridge.v1.SolveAtOnceRequest;
import org.eigenbridge.v1.SolveAtOnceResponse;
import org.eigenbridge.v1.SolverServiceGrpc;
import org.eigenbridge.v1.Status;
import org.eigenbridge.v1.Task;

/**
 * A bounded window of solves in flight, for one thread. gRPC picks each one's server and retries
 * it. Every task that is added gives one result, with the status "failed" in place of an error.
 */
final class Sweep implements AutoCloseable {
  private static final int CALLS_PER_SERVER = 16;

  /** Past this many bytes in flight, the window is two calls per server. */
  private static final long MOST_BYTES = 32 << 20;

  private final Connection connection;
  private final int servers;
  private final Semaphore ended = new Semaphore(0);

  /** Oldest first. */
  private final List<Call> calls = new ArrayList<>();

  private final Map<Integer, Result> finished = new LinkedHashMap<>();
  private long answers;

  /** The result of every further task, once no server is left. */
  private Result abandoned;

  Sweep(Connection connection, int servers) {
    this.connection = connection;
    this.servers = servers;
  }

  static Result failed(String message) {
    return Result.newBuilder().setStatus(Status.STATUS_FAILED).setMessage(message).build();
  }

  boolean hasRoom() {
    long bytes = calls.stream().mapToLong(call -> call.request.getSerializedSize()).sum();
    return calls.size() < servers * (bytes < MOST_BYTES ? CALLS_PER_SERVER : 2);
  }

  void add(int position, Task task) {
    send(position, SolveAtOnceRequest.newBuilder().setTask(task).build(), false);
  }

  void fail(int position, Throwable cause) {
    finished.put(position, failed(Failures.message(cause)));
  }

  private void send(int position, SolveAtOnceRequest request, boolean lastChance) {
    if (abandoned == null) {
      calls.add(new Call(position, request, lastChance));
    } else {
      finished.put(position, abandoned);
    }
  }

  /** Waits for results, and returns the new ones by position. There may be none. */
  Map<Integer, Result> poll(long nanos) throws InterruptedException {
    if (finished.isEmpty() && ended.tryAcquire(nanos, TimeUnit.NANOSECONDS)) {
      ended.drainPermits();
    }
    for (Call call : new ArrayList<>(calls)) {
      try {
        SolveAtOnceResponse response = call.responses.poll(0);
        if (response == null) {
          continue;
        }
        answers++;
        finished.put(call.position, response.getResult());
      } catch (EigenbridgeException e) {
        settle(call, e);
      }
      call.responses.close();
      calls.remove(call);
    }
    Map<Integer, Result> results = new LinkedHashMap<>(finished);
    finished.clear();
    return results;
  }

  /** Decides on a call that has used up gRPC's retries. */
  private void settle(Call call, EigenbridgeException failure) {
    boolean progressing = answers > call.answersBefore || calls.indexOf(call) > 0;
    if (failure.kind() == Kind.RESOURCE_EXHAUSTED && (progressing || !call.lastChance)) {
      // The sweep's own calls may be what fills the queue, even ones that overtook this one.
      send(call.position, call.request, !progressing);
    } else if (failure.kind() == Kind.UNAVAILABLE && !connection.isReady()) {
      abandoned =
          failed(
              connection.mayRecover()
                  ? "Lost every server (" + connection.address() + ") before this was solved."
                  : failure.getMessage());
      finished.put(call.position, abandoned);
    } else if (failure.kind() == Kind.UNAVAILABLE && !call.lastChance) {
      // gRPC does not retry a call whose answer had begun, and another server may be up.
      send(call.position, call.request, true);
    } else {
      fail(call.position, failure);
    }
  }

  /** Cancels the calls in flight. */
  @Override
  public void close() {
    calls.forEach(call -> call.responses.close());
    calls.clear();
  }

  private final class Call {
    final int position;
    final SolveAtOnceRequest request;
    final boolean lastChance;
    final long answersBefore = answers;
    final Responses<SolveAtOnceResponse> responses;

    Call(int position, SolveAtOnceRequest request, boolean lastChance) {
      this.lastChance = lastChance;
      this.position = position;
      this.request = request;
      responses =
          connection.start(SolverServiceGrpc.getSolveAtOnceMethod(), request, ended::release);
    }
  }
}

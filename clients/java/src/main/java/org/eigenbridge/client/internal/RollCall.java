package org.eigenbridge.client.internal;

import io.grpc.health.v1.HealthCheckRequest;
import io.grpc.health.v1.HealthCheckResponse;
import io.grpc.health.v1.HealthGrpc;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.eigenbridge.client.EigenbridgeException;
import org.eigenbridge.client.EigenbridgeException.Kind;

/**
 * Asks each server of a sweep once whether it serves. A balanced channel calls a server that
 * refuses the token, or has the wrong certificate, merely unavailable.
 */
final class RollCall implements AutoCloseable {
  /** How long the others may take once one server has answered. */
  private static final long GRACE_NANOS = TimeUnit.SECONDS.toNanos(1);

  private final Map<Connection, Responses<HealthCheckResponse>> open = new LinkedHashMap<>();
  private final List<String> excuses = new ArrayList<>();
  private final Semaphore ended = new Semaphore(0);
  private Long firstServing;

  RollCall(List<Connection> servers) {
    HealthCheckRequest request = HealthCheckRequest.getDefaultInstance();
    for (Connection server : servers) {
      open.put(server, server.start(HealthGrpc.getCheckMethod(), request, ended::release));
    }
  }

  /** Returns true once the sweep can begin. Throws if none serves, or any refuses the token. */
  boolean await(long nanos) throws InterruptedException {
    ended.tryAcquire(nanos, TimeUnit.NANOSECONDS);
    for (Connection server : new ArrayList<>(open.keySet())) {
      if (hasAnswered(server)) {
        open.remove(server).close();
      }
    }
    if (firstServing == null && open.isEmpty()) {
      throw new EigenbridgeException(Kind.UNAVAILABLE, String.join(" ", excuses));
    }
    return firstServing != null
        && (open.isEmpty() || System.nanoTime() - firstServing > GRACE_NANOS);
  }

  private boolean hasAnswered(Connection server) throws InterruptedException {
    try {
      HealthCheckResponse answer = open.get(server).poll(0);
      if (answer == null) {
        return false;
      } else if (answer.getStatus() != HealthCheckResponse.ServingStatus.SERVING) {
        excuses.add("The server at " + server.address() + " is shutting down.");
      } else if (firstServing == null) {
        firstServing = System.nanoTime();
      }
    } catch (EigenbridgeException e) {
      if (e.kind() == Kind.ACCESS_DENIED) {
        throw e;
      }
      excuses.add(e.getMessage());
    }
    return true;
  }

  @Override
  public void close() {
    open.values().forEach(Responses::close);
  }
}

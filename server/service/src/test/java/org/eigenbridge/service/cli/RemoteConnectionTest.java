package org.eigenbridge.service.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.grpc.Server;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import io.grpc.stub.StreamObserver;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NoRouteToHostException;
import java.net.SocketException;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.eigenbridge.v1.Result;
import org.eigenbridge.v1.SolverServiceGrpc;
import org.eigenbridge.v1.Status;
import org.eigenbridge.v1.WatchJobRequest;
import org.eigenbridge.v1.WatchJobResponse;
import org.junit.jupiter.api.Test;

class RemoteConnectionTest {
  private static final class DropsFirstWatch extends SolverServiceGrpc.SolverServiceImplBase {
    final AtomicInteger calls = new AtomicInteger();

    @Override
    public void watchJob(WatchJobRequest request, StreamObserver<WatchJobResponse> events) {
      if (calls.incrementAndGet() == 1) {
        events.onError(io.grpc.Status.UNAVAILABLE.asRuntimeException());
        return;
      }
      Result result = Result.newBuilder().setStatus(Status.STATUS_OPTIMAL).setObjective(7).build();
      events.onNext(WatchJobResponse.newBuilder().setResult(result).build());
      events.onCompleted();
    }
  }

  private static String failureAfter(Exception cause) {
    io.grpc.Status status = io.grpc.Status.UNAVAILABLE.withCause(cause);
    return RemoteFailures.explain(
            status, new Address("lab", 1), /* tls= */ true, /* reached= */ false)
        .getMessage();
  }

  @Test
  void tlsIsSuspectedOnlyOnceAConnectionWasMade() {
    assertTrue(failureAfter(new SocketException("Connection reset")).contains("with TLS"));
    assertFalse(failureAfter(new SocketException("Network is unreachable")).contains("with TLS"));
    assertFalse(failureAfter(new NoRouteToHostException("No route to host")).contains("with TLS"));
  }

  @Test
  void aWatchThatDropsBeforeItsFirstEventIsTakenUpAgain() throws Exception {
    DropsFirstWatch service = new DropsFirstWatch();
    Server server =
        NettyServerBuilder.forAddress(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0))
            .addService(service)
            .build()
            .start();
    try {
      Run watch =
          Run.of(Map.of(), "watch", "job", "--json", "--server=127.0.0.1:" + server.getPort());
      assertEquals(0, watch.code(), watch.err());
      assertEquals(7, watch.json().get("objective").getAsDouble());
      assertEquals(2, service.calls.get());
    } finally {
      server.shutdownNow();
    }
  }
}

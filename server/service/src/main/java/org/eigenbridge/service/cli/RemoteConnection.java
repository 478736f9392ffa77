package org.eigenbridge.service.cli;

import io.grpc.ChannelCredentials;
import io.grpc.ConnectivityState;
import io.grpc.Grpc;
import io.grpc.ManagedChannel;
import io.grpc.ManagedChannelBuilder;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.grpc.TlsChannelCredentials;
import java.time.Duration;
import java.util.Iterator;
import java.util.OptionalLong;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;
import org.eigenbridge.v1.CancelJobRequest;
import org.eigenbridge.v1.Result;
import org.eigenbridge.v1.SolveRequest;
import org.eigenbridge.v1.SolveResponse;
import org.eigenbridge.v1.SolverServiceGrpc;
import org.eigenbridge.v1.SolverServiceGrpc.SolverServiceBlockingStub;
import org.eigenbridge.v1.WatchJobRequest;
import org.eigenbridge.v1.WatchJobResponse;

/** Talks to a server that the user names. */
final class RemoteConnection implements Connection {
  private static final int CONNECT_SECONDS = 10;
  private static final int KEEP_ALIVE_SECONDS = 30;

  /** How long a watch waits for a lost server, which is enough for a restart. */
  private static final Duration RESUME_TIME = Duration.ofSeconds(60);

  private static final int RESUME_PAUSE_MILLISECONDS = 500;

  private final Address address;
  private final boolean tls;
  private final Terminal terminal;
  private final ManagedChannel channel;
  private final SolverServiceBlockingStub stub;
  private volatile boolean reached;

  RemoteConnection(Address address, ChannelCredentials credentials, Terminal terminal) {
    this.address = address;
    this.terminal = terminal;
    tls = credentials instanceof TlsChannelCredentials;
    ManagedChannelBuilder<?> builder =
        Grpc.newChannelBuilderForAddress(address.host(), address.port(), credentials)
            .maxInboundMessageSize(Integer.MAX_VALUE)
            .keepAliveTime(KEEP_ALIVE_SECONDS, TimeUnit.SECONDS);
    terminal.token().ifPresent(secret -> builder.intercept(secret.presenter()));
    channel = builder.build();
    stub = SolverServiceGrpc.newBlockingStub(channel);
  }

  Address address() {
    return address;
  }

  /** Makes a call, and words its failure for the user. */
  <T> T call(Function<SolverServiceBlockingStub, T> call) throws InterruptedException {
    try {
      awaitConnection();
      return call.apply(stub);
    } catch (StatusRuntimeException e) {
      throw RemoteFailures.explain(e.getStatus(), address, tls, reached);
    }
  }

  @Override
  public Result solve(SolveRequest request, Consumer<SolveResponse> events)
      throws InterruptedException {
    return call(
        service -> {
          for (Iterator<SolveResponse> stream = service.solve(request); stream.hasNext(); ) {
            SolveResponse event = stream.next();
            if (event.hasResult()) {
              return event.getResult();
            }
            events.accept(event);
          }
          throw Status.UNAVAILABLE.asRuntimeException();
        });
  }

  /** Follows a job to its result, and passes on its table. A dropped stream is taken up again. */
  Result watch(WatchJobRequest first, Consumer<String> table) throws InterruptedException {
    WatchJobRequest.Builder request = first.toBuilder();
    boolean begun = false;
    boolean connected = false;
    OptionalLong lostAt = OptionalLong.empty();
    while (true) {
      try {
        awaitConnection();
        connected |= reached;
        for (Iterator<WatchJobResponse> stream = stub.watchJob(request.build());
            stream.hasNext(); ) {
          WatchJobResponse event = stream.next();
          lostAt = OptionalLong.empty();
          if (event.hasResult()) {
            return event.getResult();
          } else if (event.hasIterate()) {
            request.setFromIteration(event.getIterate().getIteration() + 1);
            table.accept(event.getIterate().getTableRow());
          } else if (!begun) {
            table.accept(event.getAccepted().getTableHeader());
          }
          begun = true;
          connected = true;
        }
        throw Status.UNAVAILABLE.asRuntimeException();
      } catch (StatusRuntimeException e) {
        if (!connected || !RemoteFailures.isLoss(e.getStatus())) {
          throw RemoteFailures.explain(e.getStatus(), address, tls, reached);
        } else if (lostAt.isEmpty()) {
          lostAt = OptionalLong.of(System.nanoTime());
          terminal.note("lost the server at " + address + ", and trying again");
        } else if (System.nanoTime() - lostAt.getAsLong() > RESUME_TIME.toNanos()) {
          throw new CommandFailure(
              ExitCode.NO_SERVER,
              "the server at "
                  + address
                  + " did not come back. The job may still run: see 'eigenbridge watch "
                  + request.getJobId()
                  + " --from "
                  + request.getFromIteration()
                  + "'",
              e);
        }
        Thread.sleep(RESUME_PAUSE_MILLISECONDS);
        channel.resetConnectBackoff();
      }
    }
  }

  @Override
  public void cancel(String jobId) {
    try {
      stub.cancelJob(CancelJobRequest.newBuilder().setJobId(jobId).build());
    } catch (StatusRuntimeException e) {
      // The job has ended or the server has gone, and the job's own stream tells which.
    }
  }

  @Override
  public void close() {
    channel.shutdownNow();
  }

  /**
   * Without this, a port that accepts and stays silent would hold the call for good. After any
   * other failure to connect, the call fails at once and tells why.
   */
  private void awaitConnection() throws InterruptedException {
    ConnectivityState state = channel.getState(true);
    for (;
        state == ConnectivityState.IDLE || state == ConnectivityState.CONNECTING;
        state = channel.getState(true)) {
      CountDownLatch changed = new CountDownLatch(1);
      channel.notifyWhenStateChanged(state, changed::countDown);
      if (!changed.await(CONNECT_SECONDS, TimeUnit.SECONDS)) {
        throw Status.UNAVAILABLE.asRuntimeException();
      }
    }
    reached = state == ConnectivityState.READY;
  }
}

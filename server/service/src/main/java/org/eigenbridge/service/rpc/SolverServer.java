package org.eigenbridge.service.rpc;

import io.grpc.InsecureServerCredentials;
import io.grpc.Server;
import io.grpc.ServerCredentials;
import io.grpc.health.v1.HealthCheckResponse.ServingStatus;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import io.grpc.protobuf.services.HealthStatusManager;
import io.grpc.protobuf.services.ProtoReflectionService;
import io.grpc.protobuf.services.ProtoReflectionServiceV1;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.eigenbridge.service.jobs.Jobs;
import org.eigenbridge.service.jobs.Threads;
import org.eigenbridge.service.limits.SizeLimits;
import org.eigenbridge.v1.SolverServiceGrpc;

/** A listening gRPC server with the solver, health and reflection services. */
public final class SolverServer implements AutoCloseable {
  /** How long callers have to take their last messages. */
  private static final int FLUSH_SECONDS = 3;

  /** A caller that vanished without a word is noticed after twice this time. */
  private static final int KEEP_ALIVE_MINUTES = 5;

  private final Jobs jobs;
  private final HealthStatusManager health = new HealthStatusManager();
  private final ExecutorService callThreads = Threads.newPool("eigenbridge-call-");
  private final Server server;

  /** Starts listening. */
  @SuppressWarnings("deprecation") // Many tools, Python's among them, know only v1alpha reflection.
  public SolverServer(InetSocketAddress address, Access access, Jobs jobs, SizeLimits limits)
      throws IOException {
    this.jobs = jobs;
    ServerCredentials credentials =
        access.tls().map(Tls::credentials).orElseGet(InsecureServerCredentials::create);
    NettyServerBuilder builder =
        NettyServerBuilder.forAddress(address, credentials)
            .executor(callThreads)
            .maxInboundMessageSize(limits.messageBytes())
            .permitKeepAliveTime(5, TimeUnit.SECONDS)
            .permitKeepAliveWithoutCalls(true)
            .addService(new SolverService(jobs, limits, callThreads))
            .addService(health.getHealthService())
            .addService(ProtoReflectionServiceV1.newInstance())
            .addService(ProtoReflectionService.newInstance());
    if (!address.getAddress().isLoopbackAddress()) {
      builder
          .keepAliveTime(KEEP_ALIVE_MINUTES, TimeUnit.MINUTES)
          .keepAliveTimeout(KEEP_ALIVE_MINUTES, TimeUnit.MINUTES);
    }
    access.token().ifPresent(builder::intercept);
    health.setStatus(SolverServiceGrpc.SERVICE_NAME, ServingStatus.SERVING);
    server = builder.build().start();
  }

  public int port() {
    return server.getPort();
  }

  /** Stops listening, and ends the jobs as {@link Jobs#drain} describes. */
  public void drain(Duration time, BooleanSupplier hurry) throws InterruptedException {
    health.enterTerminalState();
    server.shutdown();
    try {
      jobs.drain(time, hurry);
      server.awaitTermination(FLUSH_SECONDS, TimeUnit.SECONDS);
    } finally {
      server.shutdownNow();
    }
  }

  /** Gives the jobs no time to finish. */
  @Override
  public void close() {
    try {
      drain(Duration.ZERO, () -> true);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}

package org.eigenbridge.client.internal;

import io.grpc.CallOptions;
import io.grpc.ConnectivityState;
import io.grpc.ManagedChannel;
import io.grpc.MethodDescriptor;
import io.grpc.Status;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.eigenbridge.client.EigenbridgeException;
import org.eigenbridge.client.EigenbridgeException.Kind;

/** A channel to one server or a list of them, with the server's process if it is private. */
public final class Connection implements AutoCloseable {
  private final String address;
  private final boolean tls;
  private final PrivateServer server;
  private final ManagedChannel channel;
  private volatile boolean serverStopped;

  private Connection(List<String> servers, String token, Path trustedCa, PrivateServer server) {
    List<Address> addresses = servers.stream().map(Address::new).collect(Collectors.toList());
    tls = trustedCa != null || addresses.get(0).asksForTls;
    if (trustedCa == null && addresses.stream().anyMatch(other -> other.asksForTls != tls)) {
      throw new EigenbridgeException(
          Kind.INVALID_PROBLEM, "Write tls:// before all the servers of a list, or before none.");
    }
    this.server = server;
    address = String.join(", ", servers);
    channel = Channels.open(addresses, Channels.credentials(tls, trustedCa, token), server == null);
  }

  /**
   * Connects to shared servers.
   *
   * @param token empty for none
   * @param trustedCa a PEM file, which turns TLS on; or null
   */
  public static Connection to(List<String> servers, String token, Path trustedCa) {
    return new Connection(servers, token, trustedCa, null);
  }

  /** Starts a private server with the Java that the environment names, and connects to it. */
  public static Connection toPrivateServer(Path folder, Map<String, String> environment) {
    PrivateServer server = PrivateServer.start(folder, environment);
    return new Connection(
        Collections.singletonList(server.address()), server.token(), null, server);
  }

  /** Sends a request, the first if the method takes a stream, and returns at once. */
  public <Q, R> Responses<R> start(MethodDescriptor<Q, R> method, Q request) {
    return start(method, request, () -> {});
  }

  <Q, R> Responses<R> start(MethodDescriptor<Q, R> method, Q request, Runnable onEnd) {
    if (channel.getState(false) == ConnectivityState.TRANSIENT_FAILURE) {
      // Otherwise the call fails with the last attempt's error, even if the server is back.
      channel.enterIdle();
    }
    Responses<R> responses =
        Responses.start(this, channel.newCall(method, CallOptions.DEFAULT), onEnd);
    responses.send(request);
    if (method.getType().clientSendsOneMessage()) {
      responses.endRequests();
    }
    return responses;
  }

  String address() {
    return address;
  }

  /** Tells whether it leads to a private server that has died. */
  boolean isDead() {
    return server != null && (serverStopped || !server.isAlive());
  }

  /** Tells whether an outage may pass. */
  boolean mayRecover() {
    return server == null && !channel.isShutdown();
  }

  boolean isConnecting() {
    return channel.getState(false) == ConnectivityState.CONNECTING;
  }

  boolean isReady() {
    return channel.getState(false) == ConnectivityState.READY;
  }

  /** Words a failed call for the user. */
  EigenbridgeException explain(Status status, boolean answered) {
    if (!Failures.isOutage(status)) {
      return Failures.refusal(status, address);
    }
    String message;
    if (channel.isShutdown()) {
      message = "The client has been closed.";
    } else if (server != null) {
      serverStopped = true;
      message = "The private server stopped" + server.lastWords() + ": solve again to start anew.";
    } else if (answered) {
      message = "Lost the server at " + address + ": check that it still runs, then solve again.";
    } else if (isReady() && status.getCause() == null) {
      message = "The server at " + address + " is unavailable: " + status.getDescription();
    } else {
      message = Failures.unreachable(status, address, tls);
    }
    return new EigenbridgeException(Kind.UNAVAILABLE, message);
  }

  @Override
  public void close() {
    channel.shutdownNow();
    if (server != null) {
      server.close();
    }
  }
}

package org.eigenbridge.service.cli;

import io.grpc.ChannelCredentials;
import io.grpc.InsecureChannelCredentials;
import io.grpc.TlsChannelCredentials;
import io.grpc.util.CertificateUtils;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.security.cert.CertificateException;
import java.util.Optional;
import picocli.CommandLine.Option;

/** Which server a command talks to, and how. */
final class ServerOptions {
  private static final String TLS_PREFIX = "tls://";

  @Option(
      names = "--server",
      paramLabel = "HOST:PORT",
      description = "The server. With tls:// before it, use TLS. Default: EIGENBRIDGE_SERVER.")
  private String server;

  @Option(
      names = "--tls-ca",
      paramLabel = "FILE",
      description =
          "Use TLS, and trust the authorities in this PEM file. Default: EIGENBRIDGE_TLS_CA.")
  private String authorities;

  /** Empty if no server is named. */
  Optional<RemoteConnection> connect(Terminal terminal) {
    Optional<String> named =
        Optional.ofNullable(server).or(() -> terminal.variable("EIGENBRIDGE_SERVER"));
    if (named.isEmpty()) {
      return Optional.empty();
    }
    boolean tls = named.get().startsWith(TLS_PREFIX);
    Address address =
        Address.parse(
            named.get().substring(tls ? TLS_PREFIX.length() : 0),
            server != null ? "--server" : "EIGENBRIDGE_SERVER");
    ChannelCredentials credentials =
        Optional.ofNullable(authorities)
            .or(() -> terminal.variable("EIGENBRIDGE_TLS_CA"))
            .map(ServerOptions::trusting)
            .orElseGet(
                () -> tls ? TlsChannelCredentials.create() : InsecureChannelCredentials.create());
    return Optional.of(new RemoteConnection(address, credentials, terminal));
  }

  RemoteConnection require(Terminal terminal) {
    return connect(terminal)
        .orElseThrow(
            () ->
                new CommandFailure(
                    ExitCode.NO_SERVER,
                    "jobs are kept by a server: start one with 'eigenbridge serve', and name it with --server or EIGENBRIDGE_SERVER"));
  }

  private static ChannelCredentials trusting(String file) {
    byte[] pem = UserFiles.bytes(file);
    try {
      if (CertificateUtils.getX509Certificates(new ByteArrayInputStream(pem)).length == 0) {
        throw new CertificateException();
      }
      return TlsChannelCredentials.newBuilder().trustManager(new ByteArrayInputStream(pem)).build();
    } catch (CertificateException | IOException e) {
      throw new CommandFailure(
          ExitCode.BAD_INPUT, "the CA file " + file + " holds no certificate in PEM form", e);
    }
  }
}

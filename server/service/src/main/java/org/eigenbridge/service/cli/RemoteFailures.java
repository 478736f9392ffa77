package org.eigenbridge.service.cli;

import com.google.common.base.Throwables;
import io.grpc.Status;
import java.io.IOException;
import java.net.ConnectException;
import java.net.NoRouteToHostException;
import java.net.SocketException;
import java.net.UnknownHostException;
import java.security.GeneralSecurityException;
import java.util.List;
import java.util.Optional;

/** Words a failed call for the user. */
final class RemoteFailures {
  private RemoteFailures() {}

  /** Whether the connection broke, as opposed to the server answering with an error. */
  static boolean isLoss(Status status) {
    return status.getCode() == Status.Code.UNAVAILABLE
        || status.getCode() == Status.Code.CANCELLED
        || status.getCause() instanceof IOException;
  }

  static CommandFailure explain(Status status, Address address, boolean tls, boolean reached) {
    String text = Optional.ofNullable(status.getDescription()).orElse(status.getCode().name());
    if (isLoss(status)) {
      return new CommandFailure(
          ExitCode.NO_SERVER,
          reached
              ? "lost the server at "
                  + address
                  + " ("
                  + text
                  + "): check that it still runs, and try again"
              : unreached(status, address, tls));
    } else if (status.getCode() == Status.Code.RESOURCE_EXHAUSTED
        && text.contains("exceeds maximum size")) {
      return new CommandFailure(
          ExitCode.BAD_INPUT,
          "the problem is above the limit set by serve --max-message-size (" + text + ")");
    }
    return switch (status.getCode()) {
      case INVALID_ARGUMENT, NOT_FOUND, FAILED_PRECONDITION ->
          new CommandFailure(ExitCode.BAD_INPUT, text);
      case UNAUTHENTICATED, PERMISSION_DENIED, RESOURCE_EXHAUSTED ->
          new CommandFailure(ExitCode.NO_SERVER, text);
      case UNIMPLEMENTED ->
          new CommandFailure(
              ExitCode.NO_SERVER, address + " is not an Eigenbridge server: check the address");
      default -> new CommandFailure(reached ? ExitCode.NO_FIRM_ANSWER : ExitCode.NO_SERVER, text);
    };
  }

  /** Java has no type of its own for a network that is down. */
  private static boolean isBeforeConnecting(Throwable cause) {
    return cause instanceof ConnectException
        || cause instanceof UnknownHostException
        || cause instanceof NoRouteToHostException
        || (cause instanceof SocketException
            && String.valueOf(cause.getMessage()).contains("unreachable"));
  }

  private static String unreached(Status status, Address address, boolean tls) {
    List<Throwable> causes =
        status.getCause() == null ? List.of() : Throwables.getCausalChain(status.getCause());
    Optional<Throwable> certificate =
        causes.stream()
            .filter(GeneralSecurityException.class::isInstance)
            .reduce((outer, inner) -> inner);
    if (certificate.isPresent()) {
      return "the certificate of "
          + address
          + " is not trusted ("
          + certificate.get().getMessage()
          + "): check the host's name, and --tls-ca or EIGENBRIDGE_TLS_CA";
    } else if (causes.stream().anyMatch(RemoteFailures::isBeforeConnecting)) {
      return "cannot reach a server at "
          + address
          + ": start one there with 'eigenbridge serve', or drop --server and EIGENBRIDGE_SERVER to solve here";
    }
    return "cannot reach a server at "
        + address
        + (tls
            ? " with TLS: if it has none, drop tls://, --tls-ca and EIGENBRIDGE_TLS_CA"
            : " without TLS: if it needs TLS, give --tls-ca or EIGENBRIDGE_TLS_CA");
  }
}

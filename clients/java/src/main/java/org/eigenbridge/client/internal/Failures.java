package org.eigenbridge.client.internal;

import com.google.common.base.Throwables;
import io.grpc.Status;
import io.grpc.netty.shaded.io.netty.handler.ssl.NotSslRecordException;
import java.io.IOException;
import java.net.UnknownHostException;
import java.security.cert.CertificateException;
import javax.net.ssl.SSLException;
import org.eigenbridge.client.EigenbridgeException;
import org.eigenbridge.client.EigenbridgeException.Kind;

/** Words failures for the user. */
final class Failures {
  private Failures() {}

  static String message(Throwable failure) {
    if (failure instanceof OutOfMemoryError) {
      return "The problem does not fit in this program's Java heap: raise -Xmx in java.opts.";
    }
    return failure instanceof EigenbridgeException
        ? failure.getMessage()
        : "The Java client failed: " + failure;
  }

  /** Tells whether the way to the server broke, which gRPC reports under several codes. */
  static boolean isOutage(Status status) {
    return status.getCode() == Status.Code.UNAVAILABLE
        || cause(status, IOException.class) != null
        || (status.getCode() == Status.Code.INTERNAL && text(status).contains("mid-frame"));
  }

  /** Explains what a server answered. */
  static EigenbridgeException refusal(Status status, String address) {
    String text = text(status);
    switch (status.getCode()) {
      case INVALID_ARGUMENT:
        return new EigenbridgeException(Kind.INVALID_PROBLEM, text);
      case NOT_FOUND:
        return new EigenbridgeException(Kind.NOT_FOUND, text);
      case FAILED_PRECONDITION:
        return new EigenbridgeException(Kind.FAILED_PRECONDITION, text);
      case DATA_LOSS:
        return new EigenbridgeException(Kind.DATA_LOSS, text);
      case RESOURCE_EXHAUSTED:
        return text.contains("exceeds maximum size")
            ? new EigenbridgeException(
                Kind.INVALID_PROBLEM,
                "The problem is too large to send ("
                    + text
                    + "): 'eigenbridge serve --max-message-size' sets the limit.")
            : new EigenbridgeException(Kind.RESOURCE_EXHAUSTED, text);
      case UNAUTHENTICATED:
      case PERMISSION_DENIED:
        return new EigenbridgeException(
            Kind.ACCESS_DENIED,
            "The server at " + address + " refused access: set EIGENBRIDGE_TOKEN to its token.");
      default:
        return new EigenbridgeException(
            Kind.SERVER_ERROR,
            "The call to " + address + " failed (" + status.getCode() + "): " + text);
    }
  }

  /** Says why a shared server never answered. */
  static String unreachable(Status status, String address, boolean tls) {
    Throwable certificate = cause(status, CertificateException.class);
    Throwable handshake = cause(status, SSLException.class);
    if (certificate != null) {
      String detail = " (" + Throwables.getRootCause(certificate).getMessage() + ")";
      // The JDK has no exception of its own for a wrong name.
      return detail.contains("No name matching") || detail.contains("No subject alternative")
          ? "The certificate of "
              + address
              + " is for another host name"
              + detail
              + ": use a name that it lists."
          : "The certificate of "
              + address
              + " is not trusted"
              + detail
              + ": set EIGENBRIDGE_TLS_CA to the PEM file of its CA.";
    } else if (handshake instanceof NotSslRecordException) {
      return "The server at "
          + address
          + " does not use TLS: unset EIGENBRIDGE_TLS_CA and leave out tls://.";
    } else if (handshake != null || text(status).contains("TLS")) {
      return "The TLS handshake with " + address + " failed: check that the server uses TLS.";
    }
    String opening = "Cannot reach an Eigenbridge server at " + address;
    if (cause(status, UnknownHostException.class) != null) {
      return opening + ": its host name is unknown.";
    }
    return opening
        + ": start one there with 'eigenbridge serve', or name no server (unset"
        + " EIGENBRIDGE_SERVER) to use a private one."
        + (tls ? "" : " If it runs, it may need TLS: set EIGENBRIDGE_TLS_CA.");
  }

  private static String text(Status status) {
    return status.getDescription() == null ? "" : status.getDescription();
  }

  private static Throwable cause(Status status, Class<?> type) {
    Throwable cause = status.getCause();
    while (cause != null && !type.isInstance(cause)) {
      cause = cause.getCause();
    }
    return cause;
  }
}

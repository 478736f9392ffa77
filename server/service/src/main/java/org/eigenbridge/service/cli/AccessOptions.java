package org.eigenbridge.service.cli;

import java.net.InetSocketAddress;
import java.security.GeneralSecurityException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.eigenbridge.service.rpc.Access;
import org.eigenbridge.service.rpc.Tls;
import picocli.CommandLine.Option;

/** Who may reach the serve command's ports. */
final class AccessOptions {
  @Option(
      names = "--tls-cert",
      paramLabel = "FILE",
      description = "Use TLS, with this certificate chain in PEM form.")
  private String certificate;

  @Option(
      names = "--tls-key",
      paramLabel = "FILE",
      description = "Its private key, in PKCS#8 PEM form.")
  private String key;

  @Option(
      names = "--insecure",
      description = "Listen beyond loopback without TLS or without a token.")
  private boolean insecure;

  Access access(Terminal terminal) {
    String given = terminal.environment().getOrDefault("EIGENBRIDGE_TOKEN", "");
    if (!given.isEmpty() && given.isBlank()) {
      throw new CommandFailure(
          ExitCode.BAD_INPUT, "EIGENBRIDGE_TOKEN is blank: set it to a secret, or unset it");
    } else if ((certificate == null) != (key == null)) {
      throw new CommandFailure(ExitCode.BAD_INPUT, "give --tls-cert and --tls-key together");
    }
    try {
      return new Access(
          terminal.token(),
          key == null
              ? Optional.empty()
              : Optional.of(new Tls(UserFiles.bytes(certificate), UserFiles.bytes(key))));
    } catch (GeneralSecurityException e) {
      throw new CommandFailure(ExitCode.BAD_INPUT, e.getMessage(), e);
    }
  }

  /** Resolves an address to listen on, and refuses one that would be open to the network. */
  InetSocketAddress permitted(Address address, String flag, Access access) {
    InetSocketAddress socket = new InetSocketAddress(address.host(), address.port());
    if (socket.isUnresolved()) {
      throw new CommandFailure(
          ExitCode.BAD_INPUT, flag + " names the unknown host " + address.host());
    }
    List<String> missing = new ArrayList<>();
    if (access.tls().isEmpty()) {
      missing.add("TLS (--tls-cert, --tls-key)");
    }
    if (access.token().isEmpty()) {
      missing.add("a token (EIGENBRIDGE_TOKEN)");
    }
    if (!socket.getAddress().isLoopbackAddress() && !missing.isEmpty() && !insecure) {
      throw new CommandFailure(
          ExitCode.BAD_INPUT,
          flag
              + " "
              + address
              + " is not a loopback address, so it needs "
              + String.join(" and ", missing)
              + ", or else --insecure");
    }
    return socket;
  }
}

package org.eigenbridge.client;

import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.Objects;

/** The token to show a shared server, and the CA to trust for it. Immutable. */
public final class Access {
  private final String token;
  private final Path trustedCa;

  private Access(String token, Path trustedCa) {
    this.token = token;
    this.trustedCa = trustedCa;
  }

  /** No token, and plaintext unless the address starts with tls://. */
  public static Access none() {
    return new Access("", null);
  }

  /** The token in EIGENBRIDGE_TOKEN and the CA that EIGENBRIDGE_TLS_CA names, where set. */
  public static Access fromEnvironment() {
    String file = System.getenv().getOrDefault("EIGENBRIDGE_TLS_CA", "");
    return new Access(
        System.getenv().getOrDefault("EIGENBRIDGE_TOKEN", ""),
        file.isEmpty() ? null : Paths.get(file));
  }

  /** Returns a copy that sends this token. */
  public Access withToken(String token) {
    return new Access(Objects.requireNonNull(token), trustedCa);
  }

  /** Returns a copy that uses TLS, and trusts only the certificates in this PEM file. */
  public Access withTrustedCa(Path file) {
    return new Access(token, Objects.requireNonNull(file));
  }

  String token() {
    return token;
  }

  Path trustedCa() {
    return trustedCa;
  }
}

package org.eigenbridge.client.internal;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.net.UnknownHostException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eigenbridge.client.EigenbridgeException;
import org.eigenbridge.client.EigenbridgeException.Kind;

/** A server's HOST:PORT, with or without tls:// before it. */
final class Address {
  private static final Pattern FORM =
      Pattern.compile("(tls://)?([\\w.-]+|\\[[0-9A-Fa-f:.]+(?:%\\w+)?\\]):([0-9]{1,5})");

  final boolean asksForTls;
  private final String host;
  private final int port;

  Address(String text) {
    Matcher parts = FORM.matcher(text);
    if (!parts.matches() || Integer.parseInt(parts.group(3)) > 65535) {
      throw new EigenbridgeException(
          Kind.INVALID_PROBLEM,
          "Give the server as HOST:PORT, not '"
              + text
              + "'. It may start with tls://, and an IPv6 host stands in brackets.");
    }
    asksForTls = parts.group(1) != null;
    host = parts.group(2);
    port = Integer.parseInt(parts.group(3));
  }

  /** Looks the host up. */
  List<SocketAddress> resolve() throws UnknownHostException {
    List<SocketAddress> found = new ArrayList<>();
    for (InetAddress address : InetAddress.getAllByName(host)) {
      found.add(new InetSocketAddress(address, port));
    }
    return found;
  }

  @Override
  public String toString() {
    return host + ":" + port;
  }
}

package org.eigenbridge.client.internal;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;

/** Relays a loopback port, and cuts its first connections after some bytes in either direction. */
final class CuttingProxy implements AutoCloseable {
  final AtomicInteger connections = new AtomicInteger();

  private final ServerSocket listener = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
  private final List<Socket> sockets = new CopyOnWriteArrayList<>();

  CuttingProxy(int port, int cuts, long bytes) throws IOException {
    inBackground(
        () -> {
          while (!listener.isClosed()) {
            Socket client = listener.accept();
            Socket server = new Socket(listener.getInetAddress(), port);
            sockets.add(client);
            long budget = connections.incrementAndGet() <= cuts ? bytes : Long.MAX_VALUE;
            inBackground(() -> relay(client, server, budget));
            inBackground(() -> relay(server, client, budget));
          }
        });
  }

  String address() {
    return "127.0.0.1:" + listener.getLocalPort();
  }

  private static void relay(Socket source, Socket target, long budget) throws IOException {
    try (Socket from = source;
        Socket to = target) {
      to.setTcpNoDelay(true);
      byte[] buffer = new byte[8192];
      for (long left = budget; left > 0; ) {
        int count = from.getInputStream().read(buffer, 0, (int) Math.min(buffer.length, left));
        if (count < 0) {
          return;
        }
        to.getOutputStream().write(buffer, 0, count);
        left -= count;
      }
    }
  }

  private interface SocketWork {
    void run() throws IOException;
  }

  private static void inBackground(SocketWork work) {
    Thread thread =
        new Thread(
            () -> {
              try {
                work.run();
              } catch (IOException expected) {
                // A closed socket is how each thread ends.
              }
            });
    thread.setDaemon(true);
    thread.start();
  }

  /** Cuts every connection, and takes no more. */
  void vanish() throws IOException {
    listener.close();
    for (Socket socket : sockets) {
      socket.close();
    }
  }

  @Override
  public void close() throws IOException {
    vanish();
  }
}

package io.github.cdiasync.jms;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.activemq.artemis.jms.client.ActiveMQConnectionFactory;

/** The network between a node and a test's broker, which can freeze. */
final class Network implements AutoCloseable {
  private final InetAddress loopback = InetAddress.getLoopbackAddress();
  private final ServerSocket entrance = new ServerSocket(0, 50, loopback);
  private final List<Socket> sockets = new CopyOnWriteArrayList<>();
  private volatile boolean frozen;

  Network(Artemis broker) throws IOException {
    int port = URI.create(broker.url).getPort();
    inBackground(
        () -> {
          while (true) {
            Socket near = entrance.accept();
            Socket far = new Socket(loopback, port);
            sockets.addAll(List.of(near, far));
            inBackground(() -> copy(near, far));
            inBackground(() -> copy(far, near));
          }
        });
  }

  ActiveMQConnectionFactory connections() {
    return new ActiveMQConnectionFactory(
        "tcp://127.0.0.1:" + entrance.getLocalPort() + "?consumerWindowSize=0&callTimeout=10000");
  }

  /** The connections stay open, and nothing more arrives. */
  void freeze() {
    frozen = true;
  }

  @Override
  public void close() throws IOException {
    entrance.close();
    for (Socket socket : sockets) {
      socket.close();
    }
  }

  private void copy(Socket from, Socket to) throws IOException {
    to.setTcpNoDelay(true);
    byte[] bytes = new byte[8192];
    for (int count; (count = from.getInputStream().read(bytes)) >= 0; ) {
      if (!frozen) {
        to.getOutputStream().write(bytes, 0, count);
      }
    }
  }

  private static void inBackground(Transfer transfer) {
    Thread thread =
        new Thread(
            () -> {
              try {
                transfer.run();
              } catch (IOException closed) {
                // That is how each of these threads ends.
              }
            });
    thread.setDaemon(true);
    thread.start();
  }

  private interface Transfer {
    void run() throws IOException;
  }
}

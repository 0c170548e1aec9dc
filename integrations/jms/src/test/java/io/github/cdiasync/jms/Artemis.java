package io.github.cdiasync.jms;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.activemq.artemis.core.config.Configuration;
import org.apache.activemq.artemis.core.config.impl.ConfigurationImpl;
import org.apache.activemq.artemis.core.server.ActiveMQServer;
import org.apache.activemq.artemis.core.server.ActiveMQServers;
import org.apache.activemq.artemis.core.server.JournalType;
import org.apache.activemq.artemis.core.server.Queue;
import org.apache.activemq.artemis.core.settings.impl.AddressSettings;

/** A real broker, with its journal on disk. */
final class Artemis implements AutoCloseable {
  final String url;
  private final Path folder;
  private ActiveMQServer server;

  Artemis(String url) {
    this.url = url;
    try {
      folder = Files.createTempDirectory(Path.of("target"), "artemis");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    start();
  }

  /** Queues are made on demand, but for those whose names begin with {@code missing.}. */
  void start() {
    try {
      var none = new AddressSettings().setAutoCreateQueues(false).setAutoCreateAddresses(false);
      Configuration configuration =
          new ConfigurationImpl()
              .setPersistenceEnabled(true)
              .setJournalType(JournalType.NIO)
              .setJournalFileSize(2 * 1024 * 1024)
              .setJournalDatasync(false)
              .setMaxDiskUsage(-1)
              .setSecurityEnabled(false)
              .setJMXManagementEnabled(false)
              .addAcceptorConfiguration("only", url)
              .addAddressSetting("missing.#", none)
              .addAddressSetting("jms.queue.missing.#", none); // Its client tries this too.
      configuration.setBrokerInstance(folder.toFile());
      server = ActiveMQServers.newActiveMQServer(configuration);
      server.start();
    } catch (Exception e) {
      throw new IllegalStateException(e);
    }
  }

  /** A broker on a free loopback port. */
  static Artemis overTcp() throws IOException {
    int port;
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
    }
    return new Artemis("tcp://127.0.0.1:" + port);
  }

  /** Sets up one queue, before its first use. */
  void configure(String queue, AddressSettings settings) {
    server.getAddressSettingsRepository().addMatch(queue, settings);
  }

  Queue queue(String name) {
    return server.locateQueue(name);
  }

  @Override
  public void close() {
    stop();
  }

  void stop() {
    try {
      server.stop();
    } catch (Exception e) {
      throw new IllegalStateException(e);
    }
  }
}

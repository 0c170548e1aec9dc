package com.example.invoices;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.inject.Disposes;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.nio.file.Path;
import org.apache.activemq.artemis.jms.client.ActiveMQConnectionFactory;

/** Where the broker and the files are. */
@ApplicationScoped
class Wiring {
  static Path folder() {
    return Path.of(System.getProperty("folder", "durable-data"));
  }

  static String address() {
    return "tcp://127.0.0.1:" + Integer.getInteger("port", 61616);
  }

  /** With no window, a worker fetches no call that another could run sooner. */
  @Produces
  @Singleton
  static ActiveMQConnectionFactory connections() {
    return new ActiveMQConnectionFactory(address() + "?consumerWindowSize=0");
  }

  static void close(@Disposes ActiveMQConnectionFactory connections) {
    connections.close();
  }

  @Produces
  @Singleton
  static Books books() throws IOException {
    return new Books(folder());
  }
}

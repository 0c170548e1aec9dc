package io.github.cdiasync.jms;

import io.github.cdiasync.Async;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Inject;
import jakarta.jms.ConnectionFactory;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.activemq.artemis.jms.client.ActiveMQConnectionFactory;

/** The examples in the manual. */
@ApplicationScoped
public class Invoices {
  @Inject Gateway gateway;
  @Inject DurableCall call;

  @Async
  @Durable(name = "invoices.charge", maxAttempts = 5)
  public void charge(long invoiceId) {
    gateway.charge(invoiceId, call.id()); // The gateway ignores a key that it has seen.
  }

  @ApplicationScoped
  static class Gateway {
    private final Map<String, Long> charged = new ConcurrentHashMap<>();

    void charge(long invoiceId, String key) {
      if (invoiceId < 0) {
        throw new IllegalArgumentException("no such invoice");
      }
      charged.putIfAbsent(key, invoiceId);
    }

    Map<String, Long> charged() {
      return charged;
    }
  }

  static class Messaging {
    @Produces
    @ApplicationScoped
    ConnectionFactory broker() {
      return new ActiveMQConnectionFactory("tcp://127.0.0.1:61616?consumerWindowSize=0");
    }
  }
}

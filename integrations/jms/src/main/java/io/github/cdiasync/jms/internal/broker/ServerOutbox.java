package io.github.cdiasync.jms.internal.broker;

import io.github.cdiasync.durable.internal.store.StoreFailure;
import jakarta.jms.JMSException;
import jakarta.jms.JMSRuntimeException;
import jakarta.jms.Session;
import java.util.List;

/** Takes a connection for each send. The server pools it, and enlists it in the transaction. */
record ServerOutbox(Broker broker) implements MessageOutbox {

  @Override
  public void send(StoredMessage message) {
    sendInTransaction(List.of(message));
  }

  @Override
  public void sendInTransaction(List<StoredMessage> messages) {
    try (BrokerClient client = broker.open(Session.AUTO_ACKNOWLEDGE)) {
      for (StoredMessage message : messages) {
        broker.sendCall(client, message);
      }
    } catch (JMSException | JMSRuntimeException failure) {
      throw new StoreFailure("the broker did not take it", failure);
    }
  }
}

package io.github.cdiasync.jms.internal.broker;

import jakarta.jms.JMSException;
import jakarta.jms.JMSRuntimeException;
import jakarta.jms.Session;
import java.util.List;

/** Takes a connection for each send. The server pools it, and enlists it in the transaction. */
record ServerOutbox(Broker broker) implements Outbox {

  @Override
  public void send(Letter letter) {
    sendInTransaction(List.of(letter));
  }

  @Override
  public void sendInTransaction(List<Letter> letters) {
    try (Link link = broker.open(Session.AUTO_ACKNOWLEDGE)) {
      for (Letter letter : letters) {
        broker.sendCall(link, letter);
      }
    } catch (JMSException | JMSRuntimeException failure) {
      throw new BrokerFailure("the broker did not take it", failure);
    }
  }
}

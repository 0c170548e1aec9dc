package io.github.cdiasync.jms.internal.broker;

import jakarta.jms.JMSException;
import jakarta.jms.JMSRuntimeException;
import jakarta.jms.Session;
import java.time.Duration;

/** Takes a connection for each letter. The server pools it, and enlists it in the transaction. */
record ServerOutbox(Broker broker) implements Outbox {

  @Override
  public void send(Letter letter) {
    try (Link link = broker.open(Session.AUTO_ACKNOWLEDGE)) {
      link.send(broker.calls.in(link), letter, Duration.ZERO);
    } catch (JMSException | JMSRuntimeException failure) {
      throw new BrokerFailure("the broker did not take it", failure);
    }
  }

  @Override
  public void sendInTransaction(Letter letter) {
    send(letter);
  }
}

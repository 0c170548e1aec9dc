package io.github.cdiasync.jms.internal.broker;

import io.github.cdiasync.durable.internal.store.StoreFailure;
import io.github.cdiasync.extension.internal.transactions.Transactions;
import io.github.cdiasync.internal.text.Log;
import jakarta.jms.JMSException;
import jakarta.jms.Session;
import java.util.List;
import java.util.Optional;

/** Sends without a server, over connections that it keeps. */
final class StandaloneOutbox implements MessageOutbox {
  private final Broker broker;
  private final IdleClients idle;
  private final Optional<XaClients> enlisted;

  StandaloneOutbox(Broker broker, Optional<Transactions> transactions) {
    this.broker = broker;
    this.idle = new IdleClients(broker.threads);
    this.enlisted = transactions.map(present -> new XaClients(broker, present));
  }

  @Override
  public void send(StoredMessage message) {
    BrokerClient kept = idle.take();
    if (kept != null) {
      try {
        send(kept, message);
        return;
      } catch (JMSException | RuntimeException stale) {
        if (SendFailures.isInterrupt(stale) || SendFailures.isLackOfRoom(stale)) {
          throw new StoreFailure("the broker did not take it", stale);
        }
        // The broker may have restarted unnoticed. At worst the call now arrives twice.
        Log.debug("A kept connection failed, so a new one is tried", stale);
        idle.clear();
      }
    }
    try {
      send(broker.open(Session.AUTO_ACKNOWLEDGE).watched(), message);
    } catch (JMSException | RuntimeException failure) {
      throw new StoreFailure("the broker did not take it", failure);
    }
  }

  private void send(BrokerClient client, StoredMessage message) throws JMSException {
    try {
      broker.sendCall(client, message);
      client.commit();
    } catch (JMSException | RuntimeException failure) {
      idle.discard(client);
      throw failure;
    }
    idle.giveBack(client);
  }

  @Override
  public void checkForTransaction() {
    enlisted.orElseThrow().check();
  }

  @Override
  public void sendInTransaction(List<StoredMessage> messages) {
    enlisted.orElseThrow().send(messages);
  }

  @Override
  public void close() {
    idle.close();
    if (enlisted.isPresent()) {
      enlisted.get().close();
    }
  }
}

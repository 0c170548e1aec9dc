package io.github.cdiasync.jms.internal.broker;

import io.github.cdiasync.extension.internal.transactions.Transactions;
import io.github.cdiasync.internal.text.Log;
import jakarta.jms.JMSException;
import jakarta.jms.Session;
import java.util.List;
import java.util.Optional;

/** Sends without a server, over connections that it keeps. */
final class StandaloneOutbox implements Outbox {
  private final Broker broker;
  private final IdleLinks idle;
  private final Optional<XaLinks> enlisted;

  StandaloneOutbox(Broker broker, Optional<Transactions> transactions) {
    this.broker = broker;
    this.idle = new IdleLinks(broker.threads);
    this.enlisted = transactions.map(present -> new XaLinks(broker, present));
  }

  @Override
  public void send(Letter letter) {
    Link kept = idle.take();
    if (kept != null) {
      try {
        send(kept, letter);
        return;
      } catch (JMSException | RuntimeException stale) {
        if (SendFailures.isInterrupt(stale) || SendFailures.isLackOfRoom(stale)) {
          throw new BrokerFailure("the broker did not take it", stale);
        }
        // The broker may have restarted unnoticed. At worst the call now arrives twice.
        Log.debug("A kept connection failed, so a new one is tried", stale);
        idle.clear();
      }
    }
    try {
      send(broker.open(Session.AUTO_ACKNOWLEDGE).watched(), letter);
    } catch (JMSException | RuntimeException failure) {
      throw new BrokerFailure("the broker did not take it", failure);
    }
  }

  private void send(Link link, Letter letter) throws JMSException {
    try {
      broker.sendCall(link, letter);
      link.commit();
    } catch (JMSException | RuntimeException failure) {
      idle.discard(link);
      throw failure;
    }
    idle.giveBack(link);
  }

  @Override
  public void checkForTransaction() {
    enlisted.orElseThrow().check();
  }

  @Override
  public void sendInTransaction(List<Letter> letters) {
    enlisted.orElseThrow().send(letters);
  }

  @Override
  public void close() {
    idle.close();
    if (enlisted.isPresent()) {
      enlisted.get().close();
    }
  }
}

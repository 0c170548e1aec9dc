package io.github.cdiasync.jms.internal.broker;

import io.github.cdiasync.extension.internal.transactions.Transactions;
import io.github.cdiasync.internal.text.Log;
import jakarta.jms.JMSException;
import jakarta.jms.Session;
import java.time.Duration;
import java.util.Optional;

/** Sends without a server, over connections that it keeps. */
final class StandaloneOutbox implements Outbox {
  private final Broker broker;
  private final IdleLinks idle = new IdleLinks();
  private final Optional<XaLinks> enlisted;

  StandaloneOutbox(Broker broker, Optional<Transactions> transactions) {
    this.broker = broker;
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
      link.send(broker.calls.in(link), letter, Duration.ZERO);
    } catch (JMSException | RuntimeException failure) {
      link.close();
      throw failure;
    }
    idle.giveBack(link);
  }

  @Override
  public void sendInTransaction(Letter letter) {
    enlisted.orElseThrow().send(letter);
  }

  @Override
  public void close() {
    idle.close();
    if (enlisted.isPresent()) {
      enlisted.get().close();
    }
  }
}

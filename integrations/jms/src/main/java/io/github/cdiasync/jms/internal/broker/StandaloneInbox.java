package io.github.cdiasync.jms.internal.broker;

import static java.util.Objects.requireNonNull;

import io.github.cdiasync.durable.internal.store.StoreFailure;
import jakarta.jms.JMSException;
import jakarta.jms.Message;
import jakarta.jms.MessageConsumer;
import jakarta.jms.Session;
import org.jspecify.annotations.Nullable;

/** Receives without a server, in the local transactions of a session that it keeps. */
final class StandaloneInbox implements Inbox {
  /** Only decides how soon a shutdown is noticed. */
  private static final long WAIT_MILLIS = 250;

  private final Broker broker;
  private final Broker.NamedQueue queue;
  private final @Nullable String selector;
  private @Nullable BrokerClient client;
  private @Nullable MessageConsumer consumer;
  private @Nullable ReceivedMessage unacknowledged;

  StandaloneInbox(Broker broker, Broker.NamedQueue queue, @Nullable String selector) {
    this.queue = queue;
    this.broker = broker;
    this.selector = selector;
  }

  @Override
  public @Nullable StoredMessage take() {
    try {
      if (client != null && client.isBroken()) {
        throw new JMSException("The connection was lost");
      }
      Message message = (consumer == null ? connect() : consumer).receive(WAIT_MILLIS);
      unacknowledged = message == null ? null : ReceivedMessage.read(message);
      return unacknowledged == null ? null : unacknowledged.stored();
    } catch (JMSException failure) {
      throw new StoreFailure("nothing could be received", failure);
    }
  }

  private MessageConsumer connect() throws JMSException {
    BrokerClient opened = broker.open(Session.SESSION_TRANSACTED).watched();
    client = opened;
    MessageConsumer created = opened.session.createConsumer(queue.in(opened), selector);
    opened.connection.start();
    consumer = created;
    return created;
  }

  @Override
  public boolean acknowledge(StoredMessage.@Nullable Forward successor) {
    try {
      BrokerClient open = requireNonNull(client);
      if (successor != null && !broker.forward(requireNonNull(unacknowledged), successor, open)) {
        return false;
      }
      open.commit();
      unacknowledged = null;
      return true;
    } catch (JMSException failure) {
      throw new StoreFailure("a call could not be acknowledged, and may run again", failure);
    }
  }

  @Override
  public void reset() {
    if (client != null) {
      client.close();
    }
    client = null;
    consumer = null;
    unacknowledged = null;
  }
}

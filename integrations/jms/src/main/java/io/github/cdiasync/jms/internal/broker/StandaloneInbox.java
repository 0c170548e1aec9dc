package io.github.cdiasync.jms.internal.broker;

import static java.util.Objects.requireNonNull;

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
  private final @Nullable String selector;
  private @Nullable Link link;
  private @Nullable MessageConsumer consumer;
  private @Nullable Received unsettled;

  StandaloneInbox(Broker broker, @Nullable String selector) {
    this.broker = broker;
    this.selector = selector;
  }

  @Override
  public @Nullable Letter take() {
    try {
      if (link != null && link.isBroken()) {
        throw new JMSException("The connection was lost");
      }
      Message message = (consumer == null ? connect() : consumer).receive(WAIT_MILLIS);
      unsettled = message == null ? null : Received.read(message);
      return unsettled == null ? null : unsettled.letter();
    } catch (JMSException failure) {
      throw new BrokerFailure("nothing could be received", failure);
    }
  }

  private MessageConsumer connect() throws JMSException {
    Link opened = broker.open(Session.SESSION_TRANSACTED).watched();
    link = opened;
    MessageConsumer created = opened.session.createConsumer(broker.calls.in(opened), selector);
    opened.connection.start();
    consumer = created;
    return created;
  }

  @Override
  public boolean settle(Letter.@Nullable Forward successor) {
    try {
      Link open = requireNonNull(link);
      if (successor != null && !broker.forward(requireNonNull(unsettled), successor, open)) {
        return false;
      }
      open.commit();
      unsettled = null;
      return true;
    } catch (JMSException failure) {
      throw new BrokerFailure("a call could not be acknowledged, and may run again", failure);
    }
  }

  @Override
  public void reset() {
    if (link != null) {
      link.close();
    }
    link = null;
    consumer = null;
    unsettled = null;
  }
}

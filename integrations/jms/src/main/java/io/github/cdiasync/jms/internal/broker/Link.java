package io.github.cdiasync.jms.internal.broker;

import io.github.cdiasync.internal.text.Log;
import jakarta.jms.Connection;
import jakarta.jms.DeliveryMode;
import jakarta.jms.JMSException;
import jakarta.jms.Message;
import jakarta.jms.MessageProducer;
import jakarta.jms.Queue;
import jakarta.jms.Session;
import jakarta.jms.XAConnection;
import java.time.Duration;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A connection with its one session, which is all that Jakarta EE allows. For one thread. */
final class Link implements AutoCloseable {
  final Connection connection;
  final Session session;
  private final Product product;
  private final @Nullable OnePhaseTransactions onePhase;
  private @Nullable MessageProducer producer;
  private long producersDelay;
  private volatile boolean broken;

  private Link(
      Connection connection,
      Session session,
      Product product,
      @Nullable OnePhaseTransactions onePhase) {
    this.connection = connection;
    this.session = session;
    this.product = product;
    this.onePhase = onePhase;
  }

  /** Takes the connection over, and closes it if no session can be had. */
  static Link open(Connection connection, int mode, Product product) throws JMSException {
    try {
      Session session = connection.createSession(mode == Session.SESSION_TRANSACTED, mode);
      return new Link(connection, session, product, OnePhaseTransactions.ifNeededBy(session));
    } catch (JMSException | RuntimeException failure) {
      close(connection);
      throw failure;
    }
  }

  /** The same, with a session for a transaction manager to enlist. */
  static Link openXa(XAConnection connection, Product product) throws JMSException {
    try {
      return new Link(connection, connection.createXASession(), product, null);
    } catch (JMSException | RuntimeException failure) {
      close(connection);
      throw failure;
    }
  }

  /** Has a lost connection noticed. Not allowed on a server, whose pool sees to that. */
  Link watched() {
    try {
      connection.setExceptionListener(lost -> broken = true);
    } catch (JMSException | RuntimeException unsupported) {
      Log.debug("A lost connection will only be noticed when it is used", unsupported);
    }
    return this;
  }

  boolean isBroken() {
    return broken;
  }

  void send(Queue queue, Letter letter, Duration delay) throws JMSException {
    send(queue, session.createTextMessage(letter.text()), letter, delay);
  }

  /** Sends the message's body with the letter's properties. */
  void send(Queue queue, Message body, Letter letter, Duration delay) throws JMSException {
    for (Map.Entry<String, Object> property : letter.properties().entrySet()) {
      body.setObjectProperty(property.getKey(), property.getValue());
    }
    if (producer == null) {
      producer = session.createProducer(null);
    }
    long millis = delay.toMillis();
    if (product == Product.ACTIVEMQ_CLASSIC) {
      if (millis > 0) {
        body.setLongProperty("AMQ_SCHEDULED_DELAY", millis);
      }
    } else if (millis != producersDelay) { // A client with no delays throws even at zero.
      producer.setDeliveryDelay(millis);
      producersDelay = millis;
    }
    producer.send(
        queue,
        body,
        DeliveryMode.PERSISTENT,
        Message.DEFAULT_PRIORITY,
        Message.DEFAULT_TIME_TO_LIVE);
  }

  /** Commits what has been sent and received, unless the session does so by itself. */
  void commit() throws JMSException {
    if (onePhase != null) {
      onePhase.commit();
    } else if (session.getTransacted()) {
      session.commit();
    }
  }

  /** Never throws. What a local transaction has not committed goes back to the broker. */
  @Override
  public void close() {
    close(connection);
  }

  private static void close(Connection connection) {
    try {
      connection.close();
    } catch (JMSException | RuntimeException failure) {
      Log.debug("A connection to the broker did not close cleanly", failure);
    }
  }
}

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
final class BrokerClient implements AutoCloseable {
  final Connection connection;
  final Session session;
  private final BrokerProduct product;
  private final @Nullable OnePhaseTransactions onePhase;
  private @Nullable MessageProducer producer;
  private long producersDelay;
  private volatile boolean broken;

  private BrokerClient(
      Connection connection,
      Session session,
      BrokerProduct product,
      @Nullable OnePhaseTransactions onePhase) {
    this.connection = connection;
    this.session = session;
    this.product = product;
    this.onePhase = onePhase;
  }

  /** Owns the connection from now on, and closes it if no session can be created. */
  static BrokerClient open(Connection connection, int mode, BrokerProduct product)
      throws JMSException {
    try {
      Session session = connection.createSession(mode == Session.SESSION_TRANSACTED, mode);
      return new BrokerClient(
          connection, session, product, OnePhaseTransactions.ifNeededBy(session));
    } catch (JMSException | RuntimeException failure) {
      close(connection);
      throw failure;
    }
  }

  /** The same, with a session for a transaction manager to enlist. */
  static BrokerClient openXa(XAConnection connection, BrokerProduct product) throws JMSException {
    try {
      return new BrokerClient(connection, connection.createXASession(), product, null);
    } catch (JMSException | RuntimeException failure) {
      close(connection);
      throw failure;
    }
  }

  /** Listens for a lost connection. A server forbids that, and checks its pooled ones itself. */
  BrokerClient watched() {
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

  void send(Queue queue, StoredMessage message, Duration delay) throws JMSException {
    send(queue, session.createTextMessage(message.text()), message, delay);
  }

  /** Sends the given body with the properties of the stored message. */
  void send(Queue queue, Message body, StoredMessage message, Duration delay) throws JMSException {
    for (Map.Entry<String, Object> property : message.properties().entrySet()) {
      body.setObjectProperty(property.getKey(), property.getValue());
    }
    if (producer == null) {
      producer = session.createProducer(null);
    }
    long millis = delay.toMillis();
    if (product == BrokerProduct.ACTIVEMQ_CLASSIC) {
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

package io.github.cdiasync.jms.internal.broker;

import io.github.cdiasync.internal.text.Log;
import jakarta.jms.Connection;
import jakarta.jms.DeliveryMode;
import jakarta.jms.JMSException;
import jakarta.jms.Message;
import jakarta.jms.MessageProducer;
import jakarta.jms.Queue;
import jakarta.jms.Session;
import java.time.Duration;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A connection with its one session, which is all that Jakarta EE allows. For one thread. */
final class Link implements AutoCloseable {
  final Connection connection;
  final Session session;
  private @Nullable MessageProducer producer;
  private volatile boolean broken;

  private Link(Connection connection, Session session) {
    this.connection = connection;
    this.session = session;
  }

  /** Takes the connection over, and closes it if no session can be had. */
  static <C extends Connection> Link open(C connection, Sessions<C> sessions) throws JMSException {
    try {
      return new Link(connection, sessions.create(connection));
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
    producer.setDeliveryDelay(delay.toMillis());
    producer.send(
        queue,
        body,
        DeliveryMode.PERSISTENT,
        Message.DEFAULT_PRIORITY,
        Message.DEFAULT_TIME_TO_LIVE);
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

  interface Sessions<C> {
    Session create(C connection) throws JMSException;
  }
}

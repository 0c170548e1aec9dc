package io.github.cdiasync.jms.internal.broker;

import jakarta.jms.JMSException;
import jakarta.jms.Message;
import jakarta.jms.Queue;
import jakarta.jms.TextMessage;
import java.util.Enumeration;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/** A message and what was read from it. A body that is not text is forwarded, and never read. */
record ReceivedMessage(Message message, StoredMessage stored) {
  private static final String DELIVERIES = "JMSXDeliveryCount";

  /** The names of an application's properties. Brokers use the others, as for a delivery time. */
  private static final Pattern APPLICATIONS =
      Pattern.compile("(?!JMS|AMQ|HQ|scheduledJobId$)[A-Za-z]\\w*");

  /**
   * Other protocols allow these selector keywords as names. JMS refuses to send a copy with one.
   */
  private static final Pattern RESERVED =
      Pattern.compile("(?i)NULL|TRUE|FALSE|NOT|AND|OR|BETWEEN|LIKE|IN|IS|ESCAPE");

  private static final Set<Class<?>> PROPERTY_TYPES =
      Set.of(
          String.class,
          Boolean.class,
          Byte.class,
          Short.class,
          Integer.class,
          Long.class,
          Float.class,
          Double.class);

  static ReceivedMessage read(Message message) throws JMSException {
    Map<String, Object> properties = new HashMap<>();
    for (Enumeration<?> names = message.getPropertyNames(); names.hasMoreElements(); ) {
      String name = names.nextElement().toString();
      Object value = canBeCopied(name) ? message.getObjectProperty(name) : null;
      if (value != null && PROPERTY_TYPES.contains(value.getClass())) {
        properties.put(name, value);
      }
    }
    int deliveries = message.propertyExists(DELIVERIES) ? message.getIntProperty(DELIVERIES) : 1;
    String text = message instanceof TextMessage textual ? textual.getText() : null;
    String id = String.valueOf(message.getJMSMessageID());
    int redeliveries = Math.max(0, deliveries - 1);
    return new ReceivedMessage(message, new StoredMessage(id, text, properties, redeliveries));
  }

  private static boolean canBeCopied(String name) {
    return APPLICATIONS.matcher(name).matches() && !RESERVED.matcher(name).matches();
  }

  void forward(StoredMessage.Forward forward, Queue queue, BrokerClient client)
      throws JMSException {
    if (stored.text() != null) {
      client.send(queue, forward.stored(), forward.delay());
    } else if (MessageBodies.mustBeCopied(message)) {
      client.send(
          queue, MessageBodies.copy(message, client.session), forward.stored(), forward.delay());
    } else {
      message.clearProperties();
      client.send(queue, message, forward.stored(), forward.delay());
    }
  }
}

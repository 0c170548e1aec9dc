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

/** A message and what was read from it. A body that is not text is passed on and never opened. */
record Received(Message message, Letter letter) {
  private static final String DELIVERIES = "JMSXDeliveryCount";

  /** Brokers keep their own notes, such as a time of delivery, under other names. */
  private static final Pattern APPLICATIONS =
      Pattern.compile("(?!JMS|AMQ|HQ|scheduledJobId$)[A-Za-z]\\w*");

  /** Other protocols allow these words of a selector as names. A copy that had one is refused. */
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

  static Received read(Message message) throws JMSException {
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
    return new Received(message, new Letter(text, properties, Math.max(0, deliveries - 1)));
  }

  private static boolean canBeCopied(String name) {
    return APPLICATIONS.matcher(name).matches() && !RESERVED.matcher(name).matches();
  }

  void forward(Letter.Forward forward, Queue queue, Link link) throws JMSException {
    if (letter.text() != null) {
      link.send(queue, forward.letter(), forward.delay());
    } else if (Bodies.mustBeCopied(message)) {
      link.send(queue, Bodies.copy(message, link.session), forward.letter(), forward.delay());
    } else {
      message.clearProperties();
      link.send(queue, message, forward.letter(), forward.delay());
    }
  }
}

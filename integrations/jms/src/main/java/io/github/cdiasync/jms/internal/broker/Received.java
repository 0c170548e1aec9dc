package io.github.cdiasync.jms.internal.broker;

import jakarta.jms.JMSException;
import jakarta.jms.Message;
import jakarta.jms.TextMessage;
import java.util.Enumeration;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Pattern;

/** A message and what was read from it. A body that is not text is passed on and never opened. */
record Received(Message message, Letter letter) {
  private static final String DELIVERIES = "JMSXDeliveryCount";

  /** Brokers keep their own notes, such as a time of delivery, under other names. */
  private static final Pattern APPLICATIONS = Pattern.compile("(?!JMS|AMQ|HQ)[A-Za-z]\\w*");

  static Received read(Message message) throws JMSException {
    Map<String, Object> properties = new HashMap<>();
    for (Enumeration<?> names = message.getPropertyNames(); names.hasMoreElements(); ) {
      String name = names.nextElement().toString();
      Object value = APPLICATIONS.matcher(name).matches() ? message.getObjectProperty(name) : null;
      if (value instanceof String || value instanceof Number || value instanceof Boolean) {
        properties.put(name, value);
      }
    }
    int deliveries = message.propertyExists(DELIVERIES) ? message.getIntProperty(DELIVERIES) : 1;
    String text = message instanceof TextMessage textual ? textual.getText() : null;
    return new Received(message, new Letter(text, properties, Math.max(0, deliveries - 1)));
  }

  void forward(Letter.Forward forward, Broker broker, Link link) throws JMSException {
    var queue = (forward.dead() ? broker.deadLetters : broker.calls).in(link);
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

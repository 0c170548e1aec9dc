package io.github.cdiasync.it.durable;

import jakarta.annotation.Resource;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.jms.BytesMessage;
import jakarta.jms.ConnectionFactory;
import jakarta.jms.JMSConsumer;
import jakarta.jms.JMSContext;
import jakarta.jms.JMSException;
import jakarta.jms.MapMessage;
import jakarta.jms.Message;
import jakarta.jms.ObjectMessage;
import jakarta.jms.QueueBrowser;
import jakarta.jms.StreamMessage;
import jakarta.jms.TextMessage;
import jakarta.transaction.Transactional;
import java.util.ArrayList;
import java.util.Enumeration;
import java.util.List;
import java.util.stream.Stream;

/** The server's own broker, seen through plain JMS. */
@ApplicationScoped
public class Broker {
  public static final String CALLS = "CdiAsyncCalls";
  public static final String DEAD_LETTERS = "CdiAsyncDeadLetters";

  @Resource(lookup = "java:comp/DefaultJMSConnectionFactory")
  ConnectionFactory factory;

  /** The bodies of the messages that wait in a queue. */
  public List<String> waiting(String queue) throws JMSException {
    try (JMSContext context = factory.createContext();
        QueueBrowser browser = context.createBrowser(context.createQueue(queue))) {
      List<String> bodies = new ArrayList<>();
      for (Enumeration<?> all = browser.getEnumeration(); all.hasMoreElements(); ) {
        bodies.add(((Message) all.nextElement()).getBody(String.class));
      }
      return bodies;
    }
  }

  /** Keeps what a failed test left behind from failing the next one. */
  public void empty() {
    try (JMSContext context = factory.createContext()) {
      for (String queue : List.of(CALLS, DEAD_LETTERS)) {
        try (JMSConsumer consumer = context.createConsumer(context.createQueue(queue))) {
          while (consumer.receive(50) != null) {}
        }
      }
    }
  }

  interface Maker {
    Message make(JMSContext context) throws JMSException;
  }

  void send(Maker message) throws JMSException {
    try (JMSContext context = factory.createContext()) {
      context.createProducer().send(context.createQueue(CALLS), message.make(context));
    }
  }

  /** Moves a failed call back, as the manual says. */
  @Transactional
  void replay() throws JMSException {
    try (JMSContext context = factory.createContext();
        JMSConsumer failed =
            context.createConsumer(
                context.createQueue(DEAD_LETTERS), "cdiAsyncReason LIKE 'failed:%'")) {
      Message dead = next(failed);
      context
          .createProducer()
          .setProperty("cdiAsyncMethod", dead.getStringProperty("cdiAsyncMethod"))
          .send(context.createQueue(CALLS), dead.getBody(String.class));
    }
  }

  private static Message next(JMSConsumer consumer) {
    Message message = consumer.receive(60_000);
    if (message == null) {
      throw new AssertionError("Waited a minute in vain for a dead letter");
    }
    return message;
  }

  record DeadLetter(Object body, String reason) {}

  @Transactional
  DeadLetter takeDeadLetter() throws JMSException {
    try (JMSContext context = factory.createContext();
        JMSConsumer consumer = context.createConsumer(context.createQueue(DEAD_LETTERS))) {
      Message message = next(consumer);
      return new DeadLetter(bodyOf(message), message.getStringProperty("cdiAsyncReason"));
    }
  }

  private static Object bodyOf(Message message) throws JMSException {
    if (message instanceof StreamMessage stream) {
      return List.of(stream.readObject(), stream.readObject());
    }
    // Artemis throws if a plain message is asked for its body.
    return Stream.of(TextMessage.class, BytesMessage.class, MapMessage.class, ObjectMessage.class)
            .anyMatch(type -> type.isInstance(message))
        ? message.getBody(Object.class)
        : null;
  }
}

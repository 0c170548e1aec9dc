package io.github.cdiasync.benchmarks.durable;

import jakarta.jms.Connection;
import jakarta.jms.ConnectionFactory;
import jakarta.jms.JMSException;
import jakarta.jms.Message;
import jakarta.jms.MessageProducer;
import jakarta.jms.Session;
import jakarta.json.bind.Jsonb;
import jakarta.json.bind.JsonbBuilder;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;

/**
 * The least JMS with the same guarantees: a persistent, blocking send of JSON, and a commit after
 * each body. Each caller keeps a producer, and the body runs on the listener's own thread.
 */
final class HandWritten implements Contender.Running {
  private record Sender(Session session, MessageProducer producer) {}

  private final Jsonb json = JsonbBuilder.create();
  private final Queue<Connection> opened = new ConcurrentLinkedQueue<>();
  private final ConnectionFactory connections;

  @SuppressWarnings("ThreadLocalUsage") // There is one instance in a JVM.
  private final ThreadLocal<Sender> senders = new ThreadLocal<>();

  HandWritten(ConnectionFactory connections, Consumer<Job> body) throws JMSException {
    this.connections = connections;
    for (int i = 0; i < Contender.CONSUMERS; i++) {
      Session session = open(Session.SESSION_TRANSACTED);
      session
          .createConsumer(session.createQueue(Arena.QUEUE))
          .setMessageListener(message -> handle(message, session, body));
    }
  }

  private void handle(Message message, Session session, Consumer<Job> body) {
    try {
      body.accept(json.fromJson(message.getBody(String.class), Job.class));
      session.commit();
    } catch (JMSException e) {
      throw new IllegalStateException(e);
    }
  }

  @Override
  public void call(Job job) throws JMSException {
    Sender sender = senders.get();
    if (sender == null) {
      Session session = open(Session.AUTO_ACKNOWLEDGE);
      sender = new Sender(session, session.createProducer(session.createQueue(Arena.QUEUE)));
      senders.set(sender);
    }
    sender.producer().send(sender.session().createTextMessage(json.toJson(job)));
  }

  private Session open(int mode) throws JMSException {
    Connection connection = connections.createConnection();
    opened.add(connection);
    connection.start();
    return connection.createSession(mode);
  }

  @Override
  public void stop() throws Exception {
    for (Connection connection : opened) {
      connection.close();
    }
    json.close();
  }
}

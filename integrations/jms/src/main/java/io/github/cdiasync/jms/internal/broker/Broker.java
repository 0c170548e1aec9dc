package io.github.cdiasync.jms.internal.broker;

import io.github.cdiasync.extension.internal.spi.Transport.Host;
import io.github.cdiasync.extension.internal.support.Jndi;
import io.github.cdiasync.extension.internal.support.Lazy;
import io.github.cdiasync.extension.internal.support.Reflection;
import io.github.cdiasync.internal.text.Names;
import jakarta.jms.ConnectionFactory;
import jakarta.jms.JMSException;
import jakarta.jms.Queue;
import jakarta.jms.Session;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A connection factory and the two queues. Each is found when it is first needed. */
public final class Broker {
  private final boolean onServer;
  private final Lazy<ConnectionFactory> factory;
  private final Outbox outbox;
  final NamedQueue calls;
  final NamedQueue deadLetters;

  public Broker(Host host, Supplier<Object> factory, String calls, String deadLetters) {
    this.onServer = !host.platform().isStandalone();
    this.factory = new Lazy<>("the ConnectionFactory", () -> usable(factory.get()));
    this.calls = new NamedQueue(calls);
    this.deadLetters = new NamedQueue(deadLetters);
    this.outbox =
        onServer ? new ServerOutbox(this) : new StandaloneOutbox(this, host.transactions());
  }

  private ConnectionFactory usable(Object found) {
    String type = found.getClass().getName();
    if (!(found instanceof ConnectionFactory connections)) {
      throw new BrokerFailure(type + " is not a jakarta.jms.ConnectionFactory", null);
    }
    // Any other would stay out of the transaction, and acknowledge a call before it has run.
    if (onServer && !Reflection.isA(found.getClass(), "jakarta.resource.Referenceable")) {
      throw new BrokerFailure(
          type
              + " is not a resource adapter's connection factory, such as WildFly's"
              + " pooled-connection-factory, so it takes no part in the server's transactions",
          null);
    }
    return connections;
  }

  ConnectionFactory factory() {
    return factory.get();
  }

  Link open(int sessionMode) throws JMSException {
    return Link.open(
        factory().createConnection(),
        connection ->
            connection.createSession(sessionMode == Session.SESSION_TRANSACTED, sessionMode));
  }

  /** Makes sure that the broker answers and that both queues can be sent to. */
  public void probe() {
    try (Link link = open(Session.AUTO_ACKNOWLEDGE)) {
      calls.probe(link);
      deadLetters.probe(link);
      String name = calls.in(link).getQueueName();
      if (name.equals(deadLetters.in(link).getQueueName())) {
        throw new BrokerFailure(
            "both queue settings lead to "
                + Names.quote(name)
                + ", so dead letters would run for ever",
            null);
      }
    } catch (BrokerFailure explained) {
      throw explained;
    } catch (JMSException | RuntimeException failure) {
      throw new BrokerFailure("it cannot be reached", failure);
    }
  }

  /** Whether the factory is Artemis's, and left at fetching ahead. No standard method tells. */
  public boolean isKnownToPrefetch() {
    try {
      return factory().getClass().getMethod("getConsumerWindowSize").invoke(factory())
              instanceof Integer bytes
          && bytes != 0;
    } catch (ReflectiveOperationException anotherBroker) {
      return false;
    }
  }

  public Outbox outbox() {
    return outbox;
  }

  /** Call it on a thread of the application. A null selector takes every message. */
  public Inbox inbox(@Nullable String selector) {
    return onServer ? new ServerInbox(this, selector) : new StandaloneInbox(this, selector);
  }

  /** A queue under a JNDI name, or under the broker's own name for it. */
  static final class NamedQueue {
    private final String name;
    private volatile @Nullable Queue found;

    NamedQueue(String name) {
      this.name = name;
    }

    Queue in(Link link) throws JMSException {
      Queue queue = found;
      if (queue == null) {
        queue = Jndi.isName(name) ? lookUp() : link.session.createQueue(name);
        found = queue;
      }
      return queue;
    }

    private Queue lookUp() throws JMSException {
      return Jndi.first(Queue.class, name)
          .orElseThrow(() -> new JMSException("No queue is bound to that JNDI name"));
    }

    private void probe(Link link) {
      try {
        link.session.createProducer(in(link)).close();
      } catch (JMSException | RuntimeException failure) {
        throw new BrokerFailure("queue " + Names.quote(name) + " cannot be used", failure);
      }
    }
  }
}

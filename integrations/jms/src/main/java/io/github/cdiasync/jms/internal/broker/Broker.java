package io.github.cdiasync.jms.internal.broker;

import static java.util.Objects.requireNonNullElse;

import io.github.cdiasync.extension.internal.durable.DurableModule.Host;
import io.github.cdiasync.extension.internal.report.Report;
import io.github.cdiasync.extension.internal.settings.Key;
import io.github.cdiasync.extension.internal.settings.Settings;
import io.github.cdiasync.extension.internal.support.Jndi;
import io.github.cdiasync.extension.internal.support.Lazy;
import io.github.cdiasync.extension.internal.support.Reflection;
import io.github.cdiasync.internal.text.Names;
import jakarta.jms.Connection;
import jakarta.jms.ConnectionFactory;
import jakarta.jms.JMSException;
import jakarta.jms.JMSRuntimeException;
import jakarta.jms.Queue;
import jakarta.jms.Session;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A connection factory and the two queues. Each is found when it is first needed. */
public final class Broker {
  /** A consumer that waits for room makes none, so it gives up sooner than a caller. */
  private static final Duration LONGEST_FORWARD = Duration.ofSeconds(2);

  private final Host host;
  private final Lazy<ConnectionFactory> factory;
  private final Duration sendTimeout;
  private final SendTimer timer;
  private final Outbox outbox;
  private final Optional<CommitQueue> atCommit;
  private volatile @Nullable Product product;
  final boolean onServer;
  final BrokerThreads threads;
  final NamedQueue calls;
  final NamedQueue deadLetters;

  public Broker(
      Host host, Supplier<Object> factory, String calls, String deadLetters, Duration sendTimeout) {
    this.host = host;
    this.onServer = !host.environment().platform().isStandalone();
    this.factory = new Lazy<>("the ConnectionFactory", () -> usable(factory.get()));
    this.calls = new NamedQueue(calls);
    this.deadLetters = new NamedQueue(deadLetters);
    this.sendTimeout = sendTimeout;
    this.threads = new BrokerThreads(host.environment().platform());
    this.timer = new SendTimer(threads);
    this.outbox =
        onServer ? new ServerOutbox(this) : new StandaloneOutbox(this, host.transactions());
    this.atCommit = host.transactions().map(jta -> new CommitQueue(outbox, jta));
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
    Connection connection = factory().createConnection();
    if (product == null) {
      product = Product.of(connection);
    }
    return Link.open(connection, sessionMode, product());
  }

  /** Known from the first connection on. */
  Product product() {
    return requireNonNullElse(product, Product.OTHER);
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

  /** Tries what consumers need, and adds a warning for each lack. Call {@link #probe} first. */
  public Features features(boolean needsSelectors, Report report) {
    return new FeatureProbe(this, report).run(needsSelectors);
  }

  /**
   * Returns when the broker has stored the letter. The thread must have no transaction. Its
   * interrupt flag is kept from the client, which would throw after the letter had left.
   *
   * @throws BrokerFailure if it may not have
   */
  public void send(Letter letter) {
    despiteInterrupt(() -> outbox.send(letter));
  }

  /** Sends the letter as part of this thread's open transaction, when that commits. */
  public void sendAtCommit(Letter letter) {
    despiteInterrupt(() -> atCommit.orElseThrow().add(letter));
  }

  private static void despiteInterrupt(Runnable send) {
    boolean interrupted = Thread.interrupted();
    try {
      send.run();
    } catch (RuntimeException failure) {
      interrupted |= SendFailures.isInterrupt(failure);
      throw failure;
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  void sendCall(Link link, Letter letter) throws JMSException {
    within(sendTimeout, () -> link.send(calls.in(link), letter, Duration.ZERO));
  }

  /** Returns false if there is no room. The link's transaction is then as it was before. */
  boolean forward(Received received, Letter.Forward successor, Link link) throws JMSException {
    Queue queue = (successor.dead() ? deadLetters : calls).in(link);
    try {
      within(
          Collections.min(List.of(sendTimeout, LONGEST_FORWARD)),
          () -> received.forward(successor, queue, link));
      return true;
    } catch (JMSException | JMSRuntimeException failure) {
      if (SendFailures.isLackOfRoom(failure) && !link.isBroken()) {
        return false;
      }
      throw failure;
    }
  }

  /** Only Artemis is interrupted: another embedded broker may write its files on this thread. */
  private void within(Duration limit, SendTimer.Send send) throws JMSException {
    if (product() == Product.ARTEMIS) {
      timer.run(limit, send);
    } else {
      send.run();
    }
  }

  /**
   * Call it on a thread of the application.
   *
   * @param selector null for every message
   * @param first whether it is the first inbox with that selector
   */
  public Inbox inbox(@Nullable String selector, boolean first) {
    Inbox inbox = onServer ? new ServerInbox(this, selector) : new StandaloneInbox(this, selector);
    Settings settings = host.environment().settings();
    return first && selector != null && product() == Product.ARTEMIS
        ? new PagingCheck(
            inbox, this, selector, settings.get(Key.STALL_AFTER), settings.warningPolicy())
        : inbox;
  }

  /** Begins to close the connections, and does not wait: the broker may not answer. */
  public void close() {
    outbox.close();
    timer.close();
  }

  public boolean isClosed() {
    return !threads.anyIsAlive();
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

package io.github.cdiasync.jms.internal.broker;

import static java.util.Objects.requireNonNullElse;

import io.github.cdiasync.durable.internal.store.CommitQueue;
import io.github.cdiasync.durable.internal.store.StoreFailure;
import io.github.cdiasync.extension.internal.durable.DurableModule.Host;
import io.github.cdiasync.extension.internal.report.Report;
import io.github.cdiasync.extension.internal.support.Jndi;
import io.github.cdiasync.extension.internal.support.Lazy;
import io.github.cdiasync.extension.internal.support.Reflection;
import io.github.cdiasync.internal.text.Log;
import io.github.cdiasync.internal.text.Names;
import io.github.cdiasync.internal.time.Deadline;
import jakarta.jms.Connection;
import jakarta.jms.ConnectionFactory;
import jakarta.jms.JMSException;
import jakarta.jms.JMSRuntimeException;
import jakarta.jms.Message;
import jakarta.jms.Queue;
import jakarta.jms.QueueBrowser;
import jakarta.jms.Session;
import java.time.Duration;
import java.util.Collection;
import java.util.Collections;
import java.util.Enumeration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A connection factory and the two queues. Each is found when it is first needed. */
public final class Broker {
  /** Names the broker in reports. As a constant, it can be read without the JMS API. */
  public static final String SUBJECT = "the broker for @Durable methods";

  /** Only consumers can empty a full queue, so they stop waiting for room sooner than callers. */
  private static final Duration LONGEST_FORWARD = Duration.ofSeconds(2);

  private static final long PROBE_PAUSE_NANOS = Duration.ofMillis(500).toNanos();

  private final Lazy<ConnectionFactory> factory;
  private final Duration sendTimeout;
  private final SendTimer timer;
  private final MessageOutbox outbox;
  private final Optional<CommitQueue<StoredMessage>> atCommit;
  private volatile @Nullable BrokerProduct product;
  final boolean onServer;
  final BrokerThreads threads;
  final NamedQueue calls;
  final NamedQueue deadLetters;

  public Broker(
      Host host, Supplier<Object> factory, String calls, String deadLetters, Duration sendTimeout) {
    this.onServer = !host.environment().platform().isStandalone();
    this.factory = new Lazy<>("the ConnectionFactory", () -> usable(factory.get()));
    this.calls = new NamedQueue(calls);
    this.deadLetters = new NamedQueue(deadLetters);
    this.sendTimeout = sendTimeout;
    this.threads = new BrokerThreads(host.environment().platform());
    this.timer = new SendTimer(threads);
    this.outbox =
        onServer ? new ServerOutbox(this) : new StandaloneOutbox(this, host.transactions());
    this.atCommit = host.transactions().map(jta -> new CommitQueue<>(outbox, jta));
  }

  private ConnectionFactory usable(Object found) {
    String type = found.getClass().getName();
    if (!(found instanceof ConnectionFactory connections)) {
      throw new StoreFailure(type + " is not a jakarta.jms.ConnectionFactory", null);
    }
    // Any other factory would stay out of the transaction, and acknowledge a call before it has
    // run.
    if (onServer && !Reflection.isA(found.getClass(), "jakarta.resource.Referenceable")) {
      throw new StoreFailure(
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

  BrokerClient open(int sessionMode) throws JMSException {
    Connection connection = factory().createConnection();
    if (product == null) {
      product = BrokerProduct.of(connection);
    }
    return BrokerClient.open(connection, sessionMode, product());
  }

  /** Known from the first connection on. */
  public BrokerProduct product() {
    return requireNonNullElse(product, BrokerProduct.OTHER);
  }

  /** Like {@link #probe()}, but tries again until the limit has passed. */
  public void probe(Duration limit) {
    for (Deadline deadline = Deadline.after(limit); ; LockSupport.parkNanos(PROBE_PAUSE_NANOS)) {
      try {
        probe();
        return;
      } catch (RuntimeException failure) {
        if (deadline.passed() || Thread.currentThread().isInterrupted()) {
          throw failure;
        }
      }
    }
  }

  /** Makes sure that the broker answers and that both queues can be sent to. */
  void probe() {
    try (BrokerClient client = open(Session.AUTO_ACKNOWLEDGE)) {
      calls.probe(client);
      deadLetters.probe(client);
      String name = calls.in(client).getQueueName();
      if (name.equals(deadLetters.in(client).getQueueName())) {
        throw new StoreFailure(
            "both queue settings lead to "
                + Names.quote(name)
                + ", so dead letters would run for ever",
            null);
      }
    } catch (StoreFailure explained) {
      throw explained;
    } catch (JMSException | RuntimeException failure) {
      throw new StoreFailure("it cannot be reached", failure);
    }
  }

  /**
   * Tries what consumers need, and adds a warning for each missing feature. Call {@link #probe}
   * first.
   */
  public Features features(boolean needsSelectors, Report report) {
    return new FeatureProbe(this, report).run(needsSelectors);
  }

  /**
   * Returns when the broker has stored the message. The thread must have no transaction. Its
   * interrupt flag is cleared meanwhile, or the client would throw although it has sent the
   * message.
   *
   * @throws StoreFailure if it may not have
   */
  public void send(StoredMessage message) {
    despiteInterrupt(() -> outbox.send(message));
  }

  /** Sends the message as part of this thread's open transaction, when that commits. */
  public void sendAtCommit(StoredMessage message) {
    despiteInterrupt(() -> atCommit.orElseThrow().add(message));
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

  void sendCall(BrokerClient client, StoredMessage message) throws JMSException {
    within(sendTimeout, () -> client.send(calls.in(client), message, message.timeUntilDue()));
  }

  /** Returns false if there is no room. The client's transaction is then as it was before. */
  boolean forward(ReceivedMessage received, StoredMessage.Forward successor, BrokerClient client)
      throws JMSException {
    Queue queue = (successor.dead() ? deadLetters : calls).in(client);
    try {
      within(
          Collections.min(List.of(sendTimeout, LONGEST_FORWARD)),
          () -> received.forward(successor, queue, client));
      return true;
    } catch (JMSException | JMSRuntimeException failure) {
      if (SendFailures.isLackOfRoom(failure) && !client.isBroken()) {
        return false;
      }
      throw failure;
    }
  }

  /** Only Artemis is interrupted: another embedded broker may write its files on this thread. */
  private void within(Duration limit, SendTimer.Send send) throws JMSException {
    if (product() == BrokerProduct.ARTEMIS) {
      timer.run(limit, send);
    } else {
      send.run();
    }
  }

  /** Call it on a thread of the application. A null selector takes every message. */
  public Inbox inbox(@Nullable String selector) {
    return inbox(calls, selector);
  }

  Inbox inbox(NamedQueue queue, @Nullable String selector) {
    return onServer
        ? new ServerInbox(this, queue, selector)
        : new StandaloneInbox(this, queue, selector);
  }

  /**
   * Browses for the first message that waits for a consumer. Empty also if browsing fails.
   *
   * @param held the ids of the messages that consumers hold, which some brokers show too
   */
  public Optional<Waiting> firstWaiting(@Nullable String selector, Collection<String> held) {
    try (BrokerClient client = open(Session.AUTO_ACKNOWLEDGE);
        QueueBrowser browser = client.session.createBrowser(calls.in(client), selector)) {
      client.connection.start();
      for (Enumeration<?> all = browser.getEnumeration(); all.hasMoreElements(); ) {
        Message message = (Message) all.nextElement();
        String id = String.valueOf(message.getJMSMessageID());
        if (!held.contains(id)) {
          String method = String.valueOf(message.getStringProperty(StoredMessage.METHOD));
          return Optional.of(new Waiting(id, method));
        }
      }
    } catch (JMSException | RuntimeException failure) {
      Log.debug("The queue of durable calls could not be browsed", failure);
    }
    return Optional.empty();
  }

  /** A message in the queue, and the durable name of its method. */
  public record Waiting(String id, String method) {}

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

    Queue in(BrokerClient client) throws JMSException {
      Queue queue = found;
      if (queue == null) {
        queue = Jndi.isName(name) ? lookUp() : client.session.createQueue(name);
        found = queue;
      }
      return queue;
    }

    private Queue lookUp() throws JMSException {
      return Jndi.first(Queue.class, name)
          .orElseThrow(() -> new JMSException("No queue is bound to that JNDI name"));
    }

    private void probe(BrokerClient client) {
      try {
        client.session.createProducer(in(client)).close();
      } catch (JMSException | RuntimeException failure) {
        throw new StoreFailure("queue " + Names.quote(name) + " cannot be used", failure);
      }
    }
  }
}

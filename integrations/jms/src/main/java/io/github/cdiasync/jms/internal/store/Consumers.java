package io.github.cdiasync.jms.internal.store;

import io.github.cdiasync.durable.internal.delivery.DurableDelivery;
import io.github.cdiasync.extension.internal.durable.DurableModule.Host;
import io.github.cdiasync.internal.context.Snapshot;
import io.github.cdiasync.internal.context.TransactionIsolation;
import io.github.cdiasync.internal.text.Log;
import io.github.cdiasync.internal.time.Pause;
import io.github.cdiasync.jms.internal.broker.Broker;
import io.github.cdiasync.jms.internal.broker.BrokerProduct;
import io.github.cdiasync.jms.internal.broker.Inbox;
import io.github.cdiasync.jms.internal.broker.StoredMessage;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The threads that take calls from the broker. Each holds one message at a time, from its arrival
 * to its acknowledgement, so a node never takes more than it can run, and a crash loses none.
 */
final class Consumers {
  private static final long FIRST_PAUSE_MILLIS = 50;
  private static final long LONGEST_PAUSE_MILLIS = 5000;
  private static final Duration LAST_RECEIVE = Duration.ofMillis(1500);
  private static final Duration LAST_ACKNOWLEDGEMENT = Duration.ofSeconds(2);

  private final Host host;
  private final Broker broker;
  private final DurableDelivery delivery;
  private final Set<String> paused;
  private final List<ConsumerThread> all = new CopyOnWriteArrayList<>();
  private final CountDownLatch stopping = new CountDownLatch(1);
  private final AtomicInteger failing = new AtomicInteger();

  Consumers(Host host, Broker broker, DurableDelivery delivery, Set<String> paused) {
    this.paused = paused;
    this.host = host;
    this.broker = broker;
    this.delivery = delivery;
  }

  /** Call it on a thread of the application, whose context the consumers get. */
  void start(List<ConsumerGroup> groups, boolean brokerDelays, Duration unknownLimit) {
    TransactionIsolation isolation =
        host.transactions().isPresent() ? host.transactions().get() : TransactionIsolation.NONE;
    MessageHandler handler =
        new MessageHandler(delivery, isolation, brokerDelays, unknownLimit, paused);
    ThreadFactory threads = host.environment().platform().factory("jms");
    for (ConsumerGroup group : groups) {
      String selector = group.selector();
      StallCheck stalls = new StallCheck(host, broker, group);
      for (int i = 0; i < group.consumers(); i++) {
        PagingCheck paging =
            i == 0 && selector != null && broker.product() == BrokerProduct.ARTEMIS
                ? new PagingCheck(broker, selector, host.environment().settings())
                : null;
        all.add(new ConsumerThread(broker.inbox(selector), handler, stalls, paging, threads));
      }
    }
    all.forEach(consumer -> consumer.thread.start());
  }

  /** Returns when the engine has every call that was taken, so that shutdown waits for them. */
  void stopTaking(Pause pause) {
    stopping.countDown();
    pause.until(() -> others().noneMatch(consumer -> consumer.taking), LAST_RECEIVE);
  }

  /**
   * Gives back the messages whose bodies outlasted the shutdown, and closes the connections. It
   * waits only briefly, since the broker may be frozen.
   */
  void close(Pause pause) {
    broker.close();
    pause.until(
        () -> broker.isClosed() && others().noneMatch(consumer -> consumer.thread.isAlive()),
        LAST_ACKNOWLEDGEMENT);
    others().forEach(consumer -> consumer.thread.interrupt());
  }

  /** Leaves out this thread: a failure observer on a consumer may be stopping the application. */
  private Stream<ConsumerThread> others() {
    return all.stream().filter(consumer -> consumer.thread != Thread.currentThread());
  }

  final class ConsumerThread {
    private final Inbox inbox;
    private final MessageHandler handler;
    private final StallCheck stalls;
    private final @Nullable PagingCheck paging;
    private final Thread thread;

    /** One for each consumer: Payara keeps a thread's transaction and connections in it. */
    private final Snapshot context = host.environment().platform().captureContext();

    /** Whether it may be about to give the engine a call. */
    volatile boolean taking;

    /** How long it last waited after a failure; 0 while all is well. */
    private long pauseMillis;

    ConsumerThread(
        Inbox inbox,
        MessageHandler handler,
        StallCheck stalls,
        @Nullable PagingCheck paging,
        ThreadFactory threads) {
      this.inbox = inbox;
      this.handler = handler;
      this.stalls = stalls;
      this.paging = paging;
      this.thread = threads.newThread(this::work);
    }

    private void work() {
      try {
        for (taking = true; !isStopping(); taking = true) {
          try {
            context.run(this::takeOne);
          } catch (RuntimeException | Error failure) {
            taking = false;
            backOff(failure);
          }
        }
      } finally {
        taking = false;
        inbox.reset();
      }
    }

    private void takeOne() {
      try {
        StoredMessage message = inbox.take();
        if (paging != null) {
          paging.received(message != null);
        }
        if (message != null) {
          stalls.whileHolding(message, () -> handler.handle(message, inbox, this));
        }
        recovered();
      } catch (RuntimeException | Error failure) {
        Thread.interrupted();
        inbox.reset();
        throw failure;
      }
    }

    /** An outage is logged once, however many consumers meet it and however long it lasts. */
    private void backOff(Throwable failure) {
      if (pauseMillis == 0 && failing.getAndIncrement() == 0 && !isStopping()) {
        Log.warn(
            "Durable calls cannot be taken from the broker. They wait there, and this node keeps trying.",
            failure);
      } else {
        Log.debug("Durable calls still cannot be taken from the broker", failure);
      }
      pauseMillis = Math.min(Math.max(FIRST_PAUSE_MILLIS, pauseMillis * 2), LONGEST_PAUSE_MILLIS);
      pause(pauseMillis);
    }

    private void recovered() {
      if (pauseMillis != 0 && failing.decrementAndGet() == 0) {
        Log.info("Durable calls are being taken from the broker again");
      }
      pauseMillis = 0;
    }

    /** Waits, and returns false at once if the application is stopping. */
    boolean pause(long millis) {
      taking = true; // Set first, so either the stop sees this flag or this sees the stop.
      try {
        return !stopping.await(millis, TimeUnit.MILLISECONDS);
      } catch (InterruptedException cutShort) {
        return !isStopping(); // Only the application's stop ends a consumer.
      }
    }

    private boolean isStopping() {
      return stopping.getCount() == 0;
    }
  }
}

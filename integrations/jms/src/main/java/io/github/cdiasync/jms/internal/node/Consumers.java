package io.github.cdiasync.jms.internal.node;

import io.github.cdiasync.extension.internal.durable.DurableModule.Host;
import io.github.cdiasync.internal.context.Snapshot;
import io.github.cdiasync.internal.context.TransactionIsolation;
import io.github.cdiasync.internal.text.Log;
import io.github.cdiasync.internal.time.Deadline;
import io.github.cdiasync.internal.time.Pause;
import io.github.cdiasync.jms.internal.broker.Broker;
import io.github.cdiasync.jms.internal.broker.Inbox;
import io.github.cdiasync.jms.internal.broker.Letter;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;

/**
 * The threads that take calls from the broker. Each holds one letter at a time, from its arrival to
 * its verdict, so a node never has more than it can run, and a crash loses none.
 */
final class Consumers {
  private static final long FIRST_PAUSE_MILLIS = 50;
  private static final long LONGEST_PAUSE_MILLIS = 5000;
  private static final Duration LAST_RECEIVE = Duration.ofMillis(1500);
  private static final Duration LAST_VERDICT = Duration.ofSeconds(2);

  private final Host host;
  private final Broker broker;
  private final Dispatcher dispatcher;
  private final TransactionIsolation isolation;
  private final List<Consumer> all = new CopyOnWriteArrayList<>();
  private final CountDownLatch stopping = new CountDownLatch(1);
  private final AtomicInteger inTrouble = new AtomicInteger();
  private volatile boolean closed;

  Consumers(Host host, Dispatcher dispatcher, Broker broker) {
    this.host = host;
    this.broker = broker;
    this.dispatcher = dispatcher;
    this.isolation =
        host.transactions().isPresent() ? host.transactions().get() : TransactionIsolation.NONE;
  }

  /** Call it on a thread of the application, whose context the consumers get. */
  void start(List<Lane> lanes, boolean brokerDelays) {
    Deliveries deliveries = new Deliveries(dispatcher, isolation, brokerDelays);
    ThreadFactory threads = host.environment().platform().factory("jms");
    for (Lane lane : lanes) {
      for (int i = 0; i < lane.consumers(); i++) {
        // One each: Payara keeps a thread's transaction and connections in the captured context.
        Snapshot context = host.environment().platform().captureContext();
        all.add(new Consumer(broker.inbox(lane.selector(), i == 0), deliveries, context, threads));
      }
    }
    all.forEach(consumer -> consumer.thread.start());
  }

  /** Returns when each letter that has been taken is with the engine, whose drain then sees it. */
  void stopTaking(Pause pause) {
    stopping.countDown();
    await(() -> others().noneMatch(consumer -> consumer.taking), LAST_RECEIVE, pause);
  }

  /**
   * Gives back the letters whose bodies outlasted the drain, and closes the connections. It waits
   * only briefly, since the broker may be frozen.
   */
  void close(Pause pause) {
    closed = true;
    broker.close();
    await(
        () -> broker.isClosed() && others().noneMatch(consumer -> consumer.thread.isAlive()),
        LAST_VERDICT,
        pause);
    others().forEach(consumer -> consumer.thread.interrupt());
  }

  private static void await(BooleanSupplier done, Duration limit, Pause pause) {
    Deadline deadline = Deadline.after(limit);
    try {
      while (!done.getAsBoolean() && !deadline.passed()) {
        pause.forNanos(TimeUnit.MILLISECONDS.toNanos(2));
      }
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  /** A failure observer may be the one that stops the application. */
  private Stream<Consumer> others() {
    return all.stream().filter(consumer -> consumer.thread != Thread.currentThread());
  }

  private final class Consumer implements Dispatcher.Shift {
    private final Inbox inbox;
    private final Deliveries deliveries;
    private final Snapshot context;
    private final Thread thread;

    /** Whether it may be about to give the engine a call. */
    private volatile boolean taking;

    /** How long it last waited after a failure; 0 while all is well. */
    private long pauseMillis;

    Consumer(Inbox inbox, Deliveries deliveries, Snapshot context, ThreadFactory threads) {
      this.inbox = inbox;
      this.deliveries = deliveries;
      this.context = context;
      this.thread = threads.newThread(this::work);
    }

    private void work() {
      try {
        for (taking = true; !isOver(); taking = true) {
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
        Letter letter = inbox.take();
        if (letter != null) {
          deliveries.handle(letter, inbox, this);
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
      if (pauseMillis == 0 && inTrouble.getAndIncrement() == 0 && !isOver()) {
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
      if (pauseMillis != 0 && inTrouble.decrementAndGet() == 0) {
        Log.info("Durable calls are being taken from the broker again");
      }
      pauseMillis = 0;
    }

    @Override
    public void decided() {
      taking = false;
    }

    @Override
    public Attempt.Result await(Attempt attempt) {
      taking = false;
      return attempt.await(() -> closed);
    }

    @Override
    public boolean pause(long millis) {
      taking = true; // Before the look at the latch, so that a stop sees one or the other.
      try {
        return !stopping.await(millis, TimeUnit.MILLISECONDS);
      } catch (InterruptedException cutShort) {
        return !isOver(); // Only the application's stop ends a consumer.
      }
    }

    @Override
    public boolean isOver() {
      return stopping.getCount() == 0;
    }
  }
}

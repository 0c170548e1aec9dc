package io.github.cdiasync.jms.internal.store;

import static java.util.Objects.requireNonNull;

import io.github.cdiasync.durable.internal.delivery.Disposition;
import io.github.cdiasync.durable.internal.delivery.DurableDelivery;
import io.github.cdiasync.internal.context.TransactionIsolation;
import io.github.cdiasync.internal.text.Log;
import io.github.cdiasync.internal.time.Deadline;
import io.github.cdiasync.jms.internal.broker.Inbox;
import io.github.cdiasync.jms.internal.broker.StoredMessage;
import io.github.cdiasync.jms.internal.store.Consumers.ConsumerThread;
import java.time.Duration;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * Takes a message from its arrival to its acknowledgement.
 *
 * <p>A retry is a new message, because the redelivery of brokers has no portable delay or limit. It
 * needs room in the queue, and only consumers make room. So when the broker does not take a retry,
 * its consumer keeps the message, waits for the delay and makes the attempt itself.
 */
final class MessageHandler {
  private static final long OFFER_EVERY_MILLIS = 1000;
  private static final Duration WHILE_PAUSED = Duration.ofSeconds(5);
  private static final Duration BETWEEN_WARNINGS = Duration.ofMinutes(1);

  private final DurableDelivery delivery;
  private final TransactionIsolation isolation;
  private final boolean brokerDelays;
  private final Duration unknownLimit;
  private final Set<String> paused;

  /**
   * The due time of each retry that is being committed, by its text. If the broker refuses the
   * retry only at the commit, it delivers the old message again at once. That must still wait until
   * then.
   */
  private final Map<String, Deadline> uncommitted = new ConcurrentHashMap<>();

  private volatile Deadline nextWarning = Deadline.after(Duration.ZERO);

  MessageHandler(
      DurableDelivery delivery,
      TransactionIsolation isolation,
      boolean brokerDelays,
      Duration unknownLimit,
      Set<String> paused) {
    this.paused = paused;
    this.delivery = delivery;
    this.unknownLimit = unknownLimit;
    this.isolation = isolation;
    this.brokerDelays = brokerDelays;
  }

  /** Returns when the inbox no longer holds the message. */
  void handle(StoredMessage arrived, Inbox inbox, ConsumerThread consumer) {
    Deadline due = arrived.redeliveries() == 0 ? null : uncommitted.remove(key(arrived));
    if (due != null && !consumer.pause(millisLeft(due))) {
      inbox.reset();
      return;
    }
    for (StoredMessage message = arrived; message != null; ) {
      message = apply(deliver(message, consumer), message, inbox, consumer);
    }
  }

  private Disposition deliver(StoredMessage message, ConsumerThread consumer) {
    if (paused.contains(String.valueOf(message.properties().get(StoredMessage.METHOD)))) {
      // Keeping it would block this consumer for other methods.
      return Disposition.of(Disposition.Kind.POSTPONE, message.attempt(), WHILE_PAUSED);
    }
    AtomicReference<Disposition> disposition = new AtomicReference<>(Disposition.RELEASE);
    TakenMessage taken = new TakenMessage(message, consumer, unknownLimit);
    isolation.runOutside(() -> disposition.set(delivery.deliver(taken)));
    Thread.interrupted(); // The body may have run on this thread, and left an interrupt.
    consumer.taking = false;
    return requireNonNull(disposition.get());
  }

  /** Returns the retry, if it is due and the broker has not taken it, for this consumer to run. */
  private @Nullable StoredMessage apply(
      Disposition disposition, StoredMessage message, Inbox inbox, ConsumerThread consumer) {
    if (disposition.kind() == Disposition.Kind.RELEASE) {
      inbox.reset();
      return null;
    }
    if (disposition.kind() == Disposition.Kind.DONE) {
      inbox.acknowledge(null);
      return null;
    }
    StoredMessage successor = message.successor(disposition);
    boolean dead = disposition.kind() == Disposition.Kind.DEAD_LETTER;
    Deadline due = Deadline.after(disposition.delay());
    boolean announced = false;
    try {
      while (true) {
        boolean taken = offer(successor, dead, due, inbox);
        // A retry happens even if this consumer keeps it. A dead letter needs the broker.
        if (!announced && (taken || !dead)) {
          announced = true;
          isolation.runOutside(disposition.onStored());
        }
        if (taken) {
          return null;
        }
        long wait = dead ? OFFER_EVERY_MILLIS : millisLeft(due);
        if (!consumer.pause(Math.min(wait, OFFER_EVERY_MILLIS))) {
          inbox.reset();
          return null;
        }
        if (wait == 0) {
          return successor;
        }
      }
    } finally {
      if (!announced) {
        disposition.onNotStored().run();
      }
    }
  }

  private boolean offer(StoredMessage successor, boolean dead, Deadline due, Inbox inbox) {
    Duration delay = Duration.ofMillis(millisLeft(due));
    if (!brokerDelays && !delay.isZero()) {
      return false;
    }
    String key = key(successor);
    uncommitted.values().removeIf(Deadline::passed); // Another node got the redelivery.
    uncommitted.put(key, due);
    boolean taken = inbox.acknowledge(new StoredMessage.Forward(successor, dead, delay));
    uncommitted.remove(key, due);
    if (!taken && nextWarning.passed()) {
      nextWarning = Deadline.after(BETWEEN_WARNINGS);
      Log.warn(
          "The broker has no room in the queue of "
              + (dead ? "dead letters" : "durable calls")
              + ", so a failed call keeps its consumer. Other calls may have to wait. Raise the"
              + " queue's limit, or let the broker page it to disk.");
    }
    return taken;
  }

  /** The text holds the call's id, and is the same in every attempt. */
  private static String key(StoredMessage message) {
    return String.valueOf(message.text());
  }

  /** Rounded up, so that nothing starts early. */
  private static long millisLeft(Deadline due) {
    long nanos = due.nanosLeft();
    return nanos <= 0 ? 0 : TimeUnit.NANOSECONDS.toMillis(nanos - 1) + 1;
  }
}

package io.github.cdiasync.jms.internal.node;

import static java.util.Objects.requireNonNull;

import io.github.cdiasync.internal.context.TransactionIsolation;
import io.github.cdiasync.internal.text.Log;
import io.github.cdiasync.internal.time.Deadline;
import io.github.cdiasync.jms.internal.broker.Inbox;
import io.github.cdiasync.jms.internal.broker.Letter;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * Takes a letter from its arrival to its acknowledgement.
 *
 * <p>A retry needs room in the queue, and only consumers make room. So when the broker does not
 * take a retry, its consumer keeps the letter, waits for the delay and makes the attempt itself.
 */
final class Deliveries {
  private static final long OFFER_EVERY_MILLIS = 1000;
  private static final Duration BETWEEN_WARNINGS = Duration.ofMinutes(1);

  private final Dispatcher dispatcher;
  private final TransactionIsolation isolation;
  private final boolean brokerDelays;

  /**
   * When the retries that are being committed are due, by their text. A broker that refuses only at
   * the commit delivers the old letter again at once, and that must still wait.
   */
  private final Map<String, Deadline> uncommitted = new ConcurrentHashMap<>();

  private volatile Deadline nextWarning = Deadline.after(Duration.ZERO);

  Deliveries(Dispatcher dispatcher, TransactionIsolation isolation, boolean brokerDelays) {
    this.dispatcher = dispatcher;
    this.isolation = isolation;
    this.brokerDelays = brokerDelays;
  }

  /** Returns when the inbox no longer holds the letter. */
  void handle(Letter arrived, Inbox inbox, Dispatcher.Shift shift) {
    Deadline due = arrived.redeliveries() == 0 ? null : uncommitted.remove(key(arrived));
    if (due != null && !shift.pause(millisLeft(due))) {
      inbox.reset();
      return;
    }
    for (Letter letter = arrived; letter != null; ) {
      letter = settle(dispatch(letter, shift), inbox, shift);
    }
  }

  private Verdict dispatch(Letter letter, Dispatcher.Shift shift) {
    AtomicReference<Verdict> verdict = new AtomicReference<>(Verdict.GIVE_BACK);
    isolation.runOutside(() -> verdict.set(dispatcher.dispatch(letter, shift)));
    Thread.interrupted(); // An executor may have run the body here.
    shift.decided();
    return requireNonNull(verdict.get());
  }

  /** Returns the successor if it is due and this consumer has to dispatch it. */
  private @Nullable Letter settle(Verdict verdict, Inbox inbox, Dispatcher.Shift shift) {
    Letter.Forward successor = verdict.successor();
    if (successor == null) {
      if (verdict == Verdict.GIVE_BACK) {
        inbox.reset();
      } else {
        inbox.settle(null);
      }
      return null;
    }
    Deadline due = Deadline.after(successor.delay());
    boolean announced = false;
    while (true) {
      boolean taken;
      try {
        taken = offer(successor, due, inbox);
      } catch (RuntimeException | Error refused) {
        if (!announced) {
          verdict.otherwise().run();
        }
        throw refused;
      }
      // A retry that is kept here takes place too. A dead letter exists only in the broker.
      if (!announced && (taken || !successor.dead())) {
        announced = true;
        isolation.runOutside(verdict.afterwards());
      }
      if (taken) {
        return null;
      }
      long wait = successor.dead() ? OFFER_EVERY_MILLIS : millisLeft(due);
      if (!shift.pause(Math.min(wait, OFFER_EVERY_MILLIS))) {
        if (!announced) {
          verdict.otherwise().run();
        }
        inbox.reset();
        return null;
      }
      if (wait == 0) {
        return successor.letter();
      }
    }
  }

  private boolean offer(Letter.Forward successor, Deadline due, Inbox inbox) {
    Duration delay = Duration.ofMillis(millisLeft(due));
    if (!brokerDelays && !delay.isZero()) {
      return false;
    }
    String key = key(successor.letter());
    uncommitted.values().removeIf(Deadline::passed); // Another node got the redelivery.
    uncommitted.put(key, due);
    boolean taken = inbox.settle(new Letter.Forward(successor.letter(), successor.dead(), delay));
    uncommitted.remove(key, due);
    if (!taken && nextWarning.passed()) {
      nextWarning = Deadline.after(BETWEEN_WARNINGS);
      Log.warn(
          "The broker has no room in the queue of "
              + (successor.dead() ? "dead letters" : "durable calls")
              + ", so a failed call keeps its consumer. Other calls may have to wait. Raise the"
              + " queue's limit, or let the broker page it to disk.");
    }
    return taken;
  }

  /** The text holds the call's id, and is the same in every attempt. */
  private static String key(Letter letter) {
    return String.valueOf(letter.text());
  }

  /** Rounded up, so that nothing starts early. */
  private static long millisLeft(Deadline due) {
    long nanos = due.nanosLeft();
    return nanos <= 0 ? 0 : TimeUnit.NANOSECONDS.toMillis(nanos - 1) + 1;
  }
}

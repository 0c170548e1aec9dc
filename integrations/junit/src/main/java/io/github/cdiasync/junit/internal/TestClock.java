package io.github.cdiasync.junit.internal;

import io.github.cdiasync.internal.time.Timer;
import java.time.Duration;
import java.util.Comparator;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The timer behind timeouts. An alarm rings when the test's clock or the real one reaches it. */
final class TestClock implements Timer {
  private final Supplier<Optional<Timer>> realTime;
  private final NavigableSet<Pending> alarms =
      new TreeSet<>(Comparator.comparing(Pending::due).thenComparingLong(Pending::number));
  private Duration now = Duration.ZERO;
  private long count;

  /** Makes a clock; {@code realTime} is empty while real time must not count. */
  TestClock(Supplier<Optional<Timer>> realTime) {
    this.realTime = realTime;
  }

  @Override
  public Alarm schedule(Duration delay, Runnable action) {
    Pending pending = add(delay, action);
    Runnable ring =
        () -> {
          if (remove(pending)) {
            action.run();
          }
        };
    Optional<Alarm> real = realTime.get().map(timer -> timer.schedule(delay, ring));
    return () -> {
      remove(pending);
      real.ifPresent(Alarm::cancel);
    };
  }

  /** Rings the alarms in order, and lets each one's effects happen at its own time. */
  void advance(Duration time, Runnable afterEachAlarm) {
    Duration target = after(time);
    for (Pending next = takeDue(target); next != null; next = takeDue(target)) {
      next.action.run();
      afterEachAlarm.run();
    }
  }

  private synchronized Duration after(Duration time) {
    return now.plus(time);
  }

  private synchronized Pending add(Duration delay, Runnable action) {
    Pending pending = new Pending(after(delay), count++, action);
    alarms.add(pending);
    return pending;
  }

  private synchronized boolean remove(Pending pending) {
    return alarms.remove(pending);
  }

  private synchronized @Nullable Pending takeDue(Duration target) {
    if (alarms.isEmpty() || alarms.first().due.compareTo(target) > 0) {
      now = target;
      return null;
    }
    now = alarms.first().due;
    return alarms.pollFirst();
  }

  private record Pending(Duration due, long number, Runnable action) {}
}

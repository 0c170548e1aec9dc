package io.github.cdiasync.junit.internal;

import io.github.cdiasync.extension.internal.spi.Setup;
import io.github.cdiasync.internal.time.Timer;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The timers of a test. {@link #advance} moves them all. Real time moves those of calls and retries
 * too, if the test's mode allows it, but never that of schedules.
 */
final class TestClock {
  private final Supplier<Optional<Timer>> realTime;
  private final Instant start = Instant.now();
  private final View calls = new View(true);
  private final View retries = new View(true);
  private final View schedules = new View(false);

  // Guarded by this.
  private final NavigableSet<Pending> alarms =
      new TreeSet<>(Comparator.comparing(Pending::due).thenComparingLong(Pending::number));
  private Duration advanced = Duration.ZERO;
  private long realNanos;
  private long lastReading = System.nanoTime();
  private long count;

  /** Makes a clock; {@code realTime} is empty while real time must not count. */
  TestClock(Supplier<Optional<Timer>> realTime) {
    this.realTime = realTime;
  }

  Setup.Timers timers() {
    return new Setup.Timers(calls, retries, schedules);
  }

  /** Rings the alarms in order, and lets each one's effects happen at its own time. */
  void advance(Duration time, Runnable afterEachAlarm) {
    Duration target;
    synchronized (this) {
      target = advanced.plus(time);
    }
    for (Pending next = takeDue(target); next != null; next = takeDue(target)) {
      next.action.run();
      afterEachAlarm.run();
    }
  }

  private synchronized @Nullable Pending takeDue(Duration target) {
    if (alarms.isEmpty() || alarms.first().due.compareTo(target) > 0) {
      advanced = target;
      return null;
    }
    advanced = Collections.max(List.of(advanced, alarms.first().due));
    return alarms.pollFirst();
  }

  /** Ends the wait of the next retry, and moves no other timer. False if no retry waits. */
  boolean skipToNextRetry() {
    Pending next;
    synchronized (this) {
      next = alarms.stream().filter(alarm -> alarm.view == retries).findFirst().orElse(null);
      if (next == null) {
        return false;
      }
      alarms.remove(next);
      retries.skippedNanos += Math.max(0, next.due.minus(advanced).toNanos());
    }
    next.action.run();
    return true;
  }

  private synchronized boolean remove(Pending pending) {
    return alarms.remove(pending);
  }

  private final class View implements Timer {
    private final boolean followsRealTime;
    private long skippedNanos;

    View(boolean followsRealTime) {
      this.followsRealTime = followsRealTime;
    }

    @Override
    public Alarm schedule(Duration delay, Runnable action) {
      Pending pending;
      synchronized (TestClock.this) {
        pending = new Pending(advanced.plus(delay), count++, this, action);
        alarms.add(pending);
      }
      Runnable ring =
          () -> {
            if (remove(pending)) {
              action.run();
            }
          };
      Optional<Alarm> real =
          realTime.get().filter(timer -> followsRealTime).map(timer -> timer.schedule(delay, ring));
      return () -> {
        remove(pending);
        real.ifPresent(Alarm::cancel);
      };
    }

    /** A test works out a call's time from the real clock, so for calls that always counts. */
    @Override
    public Instant now() {
      synchronized (TestClock.this) {
        return (followsRealTime ? Instant.now() : start).plus(advanced);
      }
    }

    @Override
    public long nanoTime() {
      boolean counts = realTime.get().isPresent();
      synchronized (TestClock.this) {
        long reading = System.nanoTime();
        realNanos += counts ? reading - lastReading : 0;
        lastReading = reading;
        return advanced.toNanos() + skippedNanos + realNanos;
      }
    }
  }

  private record Pending(Duration due, long number, View view, Runnable action) {}
}

package io.github.cdiasync.internal.support;

import io.github.cdiasync.internal.time.Timer;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** A timer on which time passes only when a test says so. Alarms ring on the test's thread. */
public final class ManualTimer implements Timer {
  public static final Instant START = Instant.parse("2026-01-01T00:00:00Z");

  private record Entry(Duration due, Runnable action) {}

  private final List<Entry> alarms = new CopyOnWriteArrayList<>();
  private volatile Duration now = Duration.ZERO;

  @Override
  public Alarm schedule(Duration delay, Runnable action) {
    Entry alarm = new Entry(now.plus(delay), action);
    alarms.add(alarm);
    return () -> alarms.remove(alarm);
  }

  /** Rings the alarms that fall due, in order, also those that they set. */
  public void advance(Duration time) {
    Duration end = now.plus(time);
    for (Entry next = firstBy(end); next != null; next = firstBy(end)) {
      now = Collections.max(List.of(now, next.due));
      if (alarms.remove(next)) {
        next.action.run();
      }
    }
    now = Collections.max(List.of(now, end));
  }

  private Entry firstBy(Duration end) {
    return alarms.stream()
        .filter(alarm -> alarm.due.compareTo(end) <= 0)
        .min(Comparator.comparing(Entry::due))
        .orElse(null);
  }

  public int alarmsSet() {
    return alarms.size();
  }

  @Override
  public Instant now() {
    return START.plus(now);
  }

  @Override
  public long nanoTime() {
    return now.toNanos();
  }
}

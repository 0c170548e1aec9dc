package io.github.cdiasync.extension.support;

import io.github.cdiasync.internal.time.Timer;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;

/** A timer on which time passes only when a test says so. */
public final class ManualTimer implements Timer {
  public static final Instant START = Instant.parse("2026-01-01T00:00:00Z");

  private final NavigableSet<Entry> alarms =
      new TreeSet<>(Comparator.comparing(Entry::due).thenComparingLong(Entry::number));
  private Duration now = Duration.ZERO;
  private Duration setBack = Duration.ZERO;
  private long count;
  private Thread advancing;
  private Duration target = Duration.ZERO;

  @Override
  public synchronized Alarm schedule(Duration delay, Runnable action) {
    Entry alarm = new Entry(elapsed().plus(delay), count++, action);
    alarms.add(alarm);
    return () -> remove(alarm);
  }

  private synchronized void remove(Entry alarm) {
    alarms.remove(alarm);
  }

  /**
   * Rings the alarms that fall due, in order, also those that they set. Other threads see the new
   * time at once, so a quick worker gets the same times as a slow one.
   */
  public void advance(Duration time) {
    Duration end;
    synchronized (this) {
      end = elapsed().plus(time);
      target = Collections.max(List.of(target, end));
      advancing = Thread.currentThread();
    }
    for (Entry next = takeDue(end); next != null; next = takeDue(end)) {
      next.action.run();
    }
  }

  private synchronized Entry takeDue(Duration end) {
    boolean due = !alarms.isEmpty() && alarms.first().due.compareTo(end) <= 0;
    now = Collections.max(List.of(now, due ? alarms.first().due : end));
    return due ? alarms.pollFirst() : null;
  }

  private Duration elapsed() {
    return advancing == Thread.currentThread() ? now : target;
  }

  /** Changes only the time of day. Elapsed time and the alarms stay as they are. */
  public synchronized void setBack(Duration time) {
    setBack = setBack.plus(time);
  }

  public synchronized int alarmsSet() {
    return alarms.size();
  }

  @Override
  public synchronized Instant now() {
    return START.plus(elapsed()).minus(setBack);
  }

  @Override
  public synchronized long nanoTime() {
    return elapsed().toNanos();
  }

  private record Entry(Duration due, long number, Runnable action) {}
}

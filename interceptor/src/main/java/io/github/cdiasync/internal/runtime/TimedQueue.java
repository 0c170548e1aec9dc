package io.github.cdiasync.internal.runtime;

import io.github.cdiasync.internal.call.Attempt;
import io.github.cdiasync.internal.call.Stage;
import io.github.cdiasync.internal.time.Timer;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.ObjIntConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Attempts that wait for a time, behind one alarm. Those due at the same time keep their order. */
public final class TimedQueue {
  private final Timer timer;
  private final Supplier<Instant> clock;
  private final Stage next;
  private final ObjIntConsumer<Attempt> counter;

  // Guarded by this.
  private final NavigableSet<Entry> byTime = new TreeSet<>();
  private final Map<Attempt, Entry> entries = new HashMap<>();
  private long added;
  private boolean releasing;
  private Timer.@Nullable Alarm alarm;

  TimedQueue(Timer timer, Supplier<Instant> clock, Stage next, ObjIntConsumer<Attempt> counter) {
    this.timer = timer;
    this.clock = clock;
    this.next = next;
    this.counter = counter;
  }

  public Instant now() {
    return clock.get();
  }

  /**
   * Keeps the attempt until it is due, unless it has ended.
   *
   * @throws RejectedExecutionException if no alarm can be set
   */
  public synchronized void add(Attempt attempt, Instant due) {
    if (attempt.isEnded()) {
      return;
    }
    Entry entry = new Entry(due, added++, attempt);
    if (alarm == null || byTime.isEmpty() || entry.compareTo(byTime.first()) < 0) {
      setAlarm(due);
    }
    byTime.add(entry);
    entries.put(attempt, entry);
    counter.accept(attempt, 1);
  }

  public synchronized void remove(Attempt attempt) {
    Entry entry = entries.remove(attempt);
    if (entry != null) {
      byTime.remove(entry);
      counter.accept(attempt, -1);
      if (byTime.isEmpty()) {
        cancelAlarm();
      }
    }
  }

  private void setAlarm(Instant due) {
    Timer.Alarm set = timer.schedule(Duration.between(clock.get(), due), this::release);
    cancelAlarm();
    alarm = set;
  }

  private void cancelAlarm() {
    if (alarm != null) {
      alarm.cancel();
      alarm = null;
    }
  }

  private void release() {
    synchronized (this) {
      if (releasing) {
        return; // A second thread would spoil the order.
      }
      releasing = true;
    }
    for (Attempt attempt = takeDue(); attempt != null; attempt = takeDue()) {
      attempt.handOverWithoutRunning(next);
    }
  }

  private synchronized @Nullable Attempt takeDue() {
    releasing = false;
    if (byTime.isEmpty()) {
      return null;
    }
    Entry first = byTime.first();
    if (first.due.isAfter(clock.get())) {
      setAlarm(first.due);
      return null;
    }
    releasing = true;
    remove(first.attempt);
    first.attempt.becameDue();
    return first.attempt;
  }

  public synchronized Optional<Duration> timeLeft(Attempt attempt) {
    return Optional.ofNullable(entries.get(attempt))
        .map(entry -> Duration.between(clock.get(), entry.due));
  }

  synchronized boolean isEmpty() {
    return byTime.isEmpty();
  }

  /** The attempts that will not be due within the given time, earliest first. */
  synchronized List<Attempt> dueAfter(Duration time) {
    Instant limit = clock.get().plus(time);
    List<Attempt> late = new ArrayList<>();
    for (Entry entry : byTime.descendingSet()) {
      if (!entry.due.isAfter(limit)) {
        break;
      }
      late.add(entry.attempt);
    }
    Collections.reverse(late);
    return late;
  }

  private record Entry(Instant due, long number, Attempt attempt) implements Comparable<Entry> {
    @Override
    public int compareTo(Entry other) {
      int byTime = due.compareTo(other.due);
      return byTime == 0 ? Long.compare(number, other.number) : byTime;
    }
  }
}

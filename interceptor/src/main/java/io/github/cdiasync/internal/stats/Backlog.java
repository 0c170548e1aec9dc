package io.github.cdiasync.internal.stats;

import io.github.cdiasync.internal.text.Log;
import io.github.cdiasync.internal.text.Names;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;

/**
 * Warns, once for each executor, of a backlog that keeps growing. A backlog grows only when calls
 * are made, so the callers take the readings, and no thread is needed.
 */
public final class Backlog {
  private static final int CALLS_PER_LOOK = 64;
  private static final long NANOS_PER_READING = Duration.ofSeconds(2).toNanos();
  private static final int RISES = 5;
  private static final long SMALLEST = 1_000;

  private final Collection<MethodCounters> methods;
  private final LongSupplier clock;
  private final AtomicLong lastReading;
  private final Map<String, Trend> trends = new ConcurrentHashMap<>();

  public Backlog(Collection<MethodCounters> methods, LongSupplier nanoClock) {
    this.methods = methods;
    this.clock = nanoClock;
    this.lastReading = new AtomicLong(nanoClock.getAsLong());
  }

  /** Notes the application's call with this serial number. */
  public void callMade(long number) {
    if (number % CALLS_PER_LOOK == 0) {
      long now = clock.getAsLong();
      long last = lastReading.get();
      if (now - last >= NANOS_PER_READING && lastReading.compareAndSet(last, now)) {
        read(now);
      }
    }
  }

  private void read(long now) {
    Map<String, List<Waiting>> byExecutor = new HashMap<>();
    for (MethodCounters method : methods) {
      byExecutor
          .computeIfAbsent(method.executorName(), first -> new ArrayList<>())
          .add(new Waiting(method, method.read().waiting() - method.dormant()));
    }
    byExecutor.forEach(
        (executor, all) -> {
          long waiting = all.stream().mapToLong(Waiting::calls).sum();
          Trend trend = trends.computeIfAbsent(executor, first -> new Trend(waiting, now));
          if (trend.becomesAlarming(waiting, now)) {
            Log.warn(warning(all, executor, waiting, trend.describeStart(now)));
          }
        });
  }

  private record Waiting(MethodCounters method, long calls) {}

  private static String warning(List<Waiting> all, String executor, long waiting, String start) {
    Waiting worst = Collections.max(all, Comparator.comparingLong(Waiting::calls));
    return "The backlog of executor "
        + Names.quote(executor)
        + " keeps growing: "
        + waiting
        + " calls wait, up from "
        + start
        + ". "
        + worst.calls
        + " of them are calls of "
        + worst.method.methodName()
        + ". Let more calls run at once, or make fewer. This is logged once.";
  }

  /** One executor's readings since its backlog last failed to grow. */
  private static final class Trend {
    private long first;
    private long firstAt;
    private long latest;
    private int rises;
    private boolean reported;

    Trend(long waiting, long now) {
      first = waiting;
      latest = waiting;
      firstAt = now;
    }

    synchronized boolean becomesAlarming(long waiting, long now) {
      if (waiting > latest) {
        rises++;
      } else {
        rises = 0;
        first = waiting;
        firstAt = now;
      }
      latest = waiting;
      boolean alarming = !reported && rises >= RISES && waiting >= SMALLEST;
      reported |= alarming;
      return alarming;
    }

    synchronized String describeStart(long now) {
      return first + " in " + Duration.ofNanos(now - firstAt).toSeconds() + "s";
    }
  }
}

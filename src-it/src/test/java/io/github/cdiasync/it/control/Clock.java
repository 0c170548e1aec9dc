package io.github.cdiasync.it.control;

import io.github.cdiasync.extension.internal.spi.Setup;
import io.github.cdiasync.internal.time.Timer;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.spi.Extension;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The timer behind the timeouts, retries, delays and schedules of this WAR. Time passes only when a
 * test says so.
 */
public class Clock implements Extension, Timer {
  private final Instant start = Instant.parse("2026-01-01T00:00:00Z");
  private final Map<Runnable, Duration> alarms = new ConcurrentHashMap<>();
  private volatile Duration now = Duration.ZERO;

  void install(@Observes Setup setup) {
    setup.useTimeoutTimer(this);
  }

  @Override
  public Alarm schedule(Duration delay, Runnable action) {
    alarms.put(action, now.plus(delay));
    return () -> alarms.remove(action);
  }

  /** Returns once the due alarms have rung, even if another thread moves the clock too. */
  public synchronized void advanceMinutes(int minutes) {
    Duration then = now.plusMinutes(minutes);
    now = then;
    Map.copyOf(alarms)
        .forEach(
            (action, due) -> {
              if (due.compareTo(then) <= 0 && alarms.remove(action) != null) {
                action.run();
              }
            });
  }

  public int alarmsSet() {
    return alarms.size();
  }

  @Override
  public Instant now() {
    return start.plus(now);
  }

  @Override
  public long nanoTime() {
    return now.toNanos();
  }

  /** Quarkus runs no portable extension, so its host makes this a bean. */
  static class AsBean extends Clock {}
}

package io.github.cdiasync.extension.support;

import io.github.cdiasync.internal.time.Timer;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A timer on which time passes only when a test says so. */
public final class ManualTimer implements Timer {
  private final Map<Runnable, Duration> alarms = new LinkedHashMap<>();
  private Duration now = Duration.ZERO;

  @Override
  public synchronized Alarm schedule(Duration delay, Runnable action) {
    alarms.put(action, now.plus(delay));
    return () -> remove(action);
  }

  private synchronized boolean remove(Runnable action) {
    return alarms.remove(action) != null;
  }

  public void advance(Duration time) {
    due(time).stream().filter(this::remove).forEach(Runnable::run);
  }

  private synchronized List<Runnable> due(Duration time) {
    now = now.plus(time);
    return alarms.entrySet().stream()
        .filter(alarm -> alarm.getValue().compareTo(now) <= 0)
        .sorted(Map.Entry.comparingByValue())
        .map(Map.Entry::getKey)
        .toList();
  }

  public synchronized int alarmsSet() {
    return alarms.size();
  }
}

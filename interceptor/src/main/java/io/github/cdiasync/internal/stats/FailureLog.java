package io.github.cdiasync.internal.stats;

import io.github.cdiasync.internal.text.Log;
import io.github.cdiasync.internal.text.Names;
import io.github.cdiasync.internal.time.PeriodicCheck;
import io.github.cdiasync.internal.time.Timer;
import java.lang.System.Logger.Level;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * Logs the failures of single calls and tasks, so that a flood of them leaves a readable log.
 *
 * <p>Two failures are of one kind if they have the same log message, and their exceptions and
 * causes have the same classes and come from the same lines. Each minute, the first failures of a
 * kind are logged in full, the next ones in one line each, and the rest as a count. The debug level
 * has every one in full.
 */
public final class FailureLog {
  static final int IN_FULL = 10;
  static final int IN_ONE_LINE = 1_000;
  static final int MAX_KINDS = 1_000;
  private static final int MAX_CAUSES = 8;
  private static final Duration PERIOD = Duration.ofMinutes(1);
  private static final Kind OTHER = new Kind(Level.ERROR, "Failures of other kinds", List.of());

  private final PeriodicCheck summaries;

  // Guarded by this.
  private Map<Kind, Long> counts = new LinkedHashMap<>();
  private boolean closed;

  public FailureLog(Timer timer, Executor callbacks) {
    summaries =
        new PeriodicCheck(
            timer,
            PERIOD,
            () -> {
              callbacks.execute(this::summarise);
              return false;
            });
  }

  public void error(String message, Throwable failure) {
    log(Level.ERROR, message, message, failure);
  }

  public void warn(String message, @Nullable Throwable failure) {
    log(Level.WARNING, message, message, failure);
  }

  /**
   * Like {@code warn}, for messages that differ, as by an id, and are counted under one summary.
   */
  public void warn(String summary, String message, @Nullable Throwable failure) {
    log(Level.WARNING, summary, message, failure);
  }

  private void log(Level level, String summary, String message, @Nullable Throwable failure) {
    long number = count(new Kind(level, summary, originsOf(failure)));
    if (number <= IN_FULL) {
      Log.write(level, message, failure);
      return;
    }
    Log.write(Level.DEBUG, message, failure);
    if (number <= IN_ONE_LINE) {
      Log.write(level, failure == null ? message : message + ": " + Names.failure(failure), null);
    }
  }

  private long count(Kind kind) {
    long number;
    synchronized (this) {
      if (closed) {
        return 1; // No summary would follow.
      }
      boolean fits = counts.size() < MAX_KINDS || counts.containsKey(kind);
      number = counts.merge(fits ? kind : OTHER, 1L, Long::sum);
    }
    summaries.start();
    return number;
  }

  private static List<String> originsOf(@Nullable Throwable failure) {
    List<String> origins = new ArrayList<>();
    try {
      for (Throwable t = failure; t != null && origins.size() < MAX_CAUSES; t = t.getCause()) {
        StackTraceElement[] stack = t.getStackTrace();
        origins.add(t.getClass().getName() + (stack.length == 0 ? "" : " at " + stack[0]));
      }
    } catch (RuntimeException brokenException) {
      Log.debug("An exception's causes cannot be read", brokenException);
    }
    return origins;
  }

  private void summarise() {
    Map<Kind, Long> period;
    synchronized (this) {
      period = counts;
      counts = new LinkedHashMap<>();
    }
    period.forEach(
        (kind, count) -> {
          if (count > IN_ONE_LINE) {
            Log.write(kind.level, kind.summary(count - IN_ONE_LINE), null);
          }
        });
  }

  /** Logs the last counts. */
  public void close() {
    synchronized (this) {
      closed = true;
    }
    summarise();
  }

  private record Kind(Level level, String message, List<String> origins) {
    String summary(long count) {
      return "This happened "
          + count
          + " more time(s) within a minute: "
          + message
          + (origins.isEmpty() ? "" : ": " + String.join(", caused by ", origins));
    }
  }
}

package io.github.cdiasync.console.internal;

import io.github.cdiasync.AsyncOutcome;
import io.github.cdiasync.AsyncStats;
import io.github.cdiasync.internal.runtime.Engine;
import io.github.cdiasync.internal.time.PeriodicCheck;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.stream.Stream;

/** How many calls this node has ended, every few seconds of the last two hours. */
final class History {
  static final Duration STEP = Duration.ofSeconds(5);
  private static final int KEPT = (int) Duration.ofHours(2).dividedBy(STEP);

  private final Engine engine;
  private final PeriodicCheck readings;
  private volatile boolean stopped;

  /** Guarded by this. */
  private final Deque<Totals> past = new ArrayDeque<>();

  /** Counts since the start, or the difference between two such. */
  record Totals(long succeeded, long failed) {
    static Totals of(AsyncStats.Figures figures) {
      long failed =
          Stream.of(
                  AsyncOutcome.FAILED,
                  AsyncOutcome.TIMED_OUT,
                  AsyncOutcome.REJECTED,
                  AsyncOutcome.DROPPED)
              .mapToLong(figures::ended)
              .sum();
      return new Totals(figures.ended(AsyncOutcome.SUCCEEDED), failed);
    }

    Totals since(Totals earlier) {
      return new Totals(succeeded - earlier.succeeded, failed - earlier.failed);
    }
  }

  History(Engine engine) {
    this.engine = engine;
    this.readings = new PeriodicCheck(engine.timer(), STEP, this::read);
  }

  synchronized void start() {
    past.add(new Totals(0, 0));
    readings.start();
  }

  void stop() {
    stopped = true;
  }

  private synchronized boolean read() {
    past.add(Totals.of(engine.stats().total()));
    if (past.size() > KEPT) {
      past.remove();
    }
    return !stopped;
  }

  synchronized Duration length() {
    return STEP.multipliedBy(past.size());
  }

  /**
   * Splits the latest stretch of time into equal parts, oldest first. The last is still growing.
   */
  synchronized List<Totals> last(Duration time, int parts) {
    List<Totals> all = new ArrayList<>(past);
    all.add(Totals.of(engine.stats().total()));
    int steps = (int) time.dividedBy(STEP) / parts;
    List<Totals> differences = new ArrayList<>();
    for (int end = all.size() - 1 - (parts - 1) * steps; end < all.size(); end += steps) {
      differences.add(all.get(Math.max(0, end)).since(all.get(Math.max(0, end - steps))));
    }
    return differences;
  }
}

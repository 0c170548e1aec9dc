package io.github.cdiasync.internal.stats;

import io.github.cdiasync.AsyncOutcome;
import io.github.cdiasync.AsyncStats;
import java.time.Duration;
import java.util.EnumMap;
import java.util.Map;

/** Statistics at one moment. */
record Counts(
    long submitted,
    long waiting,
    long running,
    long overrunning,
    long retries,
    long merged,
    long skipped,
    Map<AsyncOutcome, Long> outcomes,
    Duration waitingTime,
    Duration runningTime)
    implements AsyncStats.Figures {

  static final Counts ZERO =
      new Counts(0, 0, 0, 0, 0, 0, 0, Map.of(), Duration.ZERO, Duration.ZERO);

  @Override
  public long ended(AsyncOutcome outcome) {
    return outcomes.getOrDefault(outcome, 0L);
  }

  static Counts sum(AsyncStats.Figures a, AsyncStats.Figures b) {
    Map<AsyncOutcome, Long> outcomes = new EnumMap<>(AsyncOutcome.class);
    for (AsyncOutcome outcome : AsyncOutcome.values()) {
      outcomes.put(outcome, a.ended(outcome) + b.ended(outcome));
    }
    return new Counts(
        a.submitted() + b.submitted(),
        a.waiting() + b.waiting(),
        a.running() + b.running(),
        a.overrunning() + b.overrunning(),
        a.retries() + b.retries(),
        a.merged() + b.merged(),
        a.skipped() + b.skipped(),
        outcomes,
        a.waitingTime().plus(b.waitingTime()),
        a.runningTime().plus(b.runningTime()));
  }
}

package io.github.cdiasync.extension.internal.schedule;

import java.time.Instant;

/** The times at which a schedule runs. */
public interface Recurrence {
  /**
   * The first run after a moment.
   *
   * @param last when the last run was due, or when the schedule started
   * @param now not before {@code last}; later if runs were missed
   */
  Instant next(Instant last, Instant now);

  /** When a run is due if its wait has passed, but the clock has been set back meanwhile. */
  default Instant afterSetBack(Instant due, Instant now) {
    return due;
  }

  /** What to remember as {@code last}, after one run has stood for all that were due by now. */
  default Instant caughtUp(Instant last, Instant now) {
    return now;
  }
}

package io.github.cdiasync.internal.time;

import java.time.Duration;
import java.time.Instant;

/** The times at which a repeated call runs its method. */
@FunctionalInterface
public interface Timetable {

  /** The first run after a moment. */
  Slot after(Instant now);

  /** The time of a run, and how late it may start before it is skipped. */
  record Slot(Instant due, Duration tolerance) {}
}

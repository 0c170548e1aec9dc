package io.github.cdiasync.extension.internal.tasks;

import io.github.cdiasync.internal.context.Snapshot;
import io.github.cdiasync.internal.time.Timer;
import java.time.Instant;
import java.util.concurrent.ExecutionException;
import org.jspecify.annotations.Nullable;

/**
 * When the runs of one scheduled task are due. It runs any code of the user's in the given context.
 */
public interface Timing {

  /** How the task repeats, which decides what its future shows and what a failure does. */
  enum Kind {
    /** One run, after a delay. */
    ONCE,
    /** The future ends only with a failure or a cancel, and so do the runs. */
    PERIODIC,
    /** The future shows each run in turn, and a failed run is followed by the next. */
    TRIGGERED
  }

  Kind kind();

  /** The timer for the task's alarms. */
  Timer timer();

  /** The present, on the scale of this timing's other instants. */
  Instant now();

  /** When the run after the given one is due, or else the first. Null if there is none. */
  @Nullable Instant next(@Nullable LastRun last, Snapshot context);

  /** Null, or the reason why a run that is about to start is skipped. */
  default @Nullable ExecutionException reasonToSkip(
      @Nullable LastRun last, Instant due, Snapshot context) {
    return null;
  }

  /** A run that is over. One that failed or was skipped has no result. */
  record LastRun(Instant due, Instant start, Instant end, @Nullable Object result) {}
}

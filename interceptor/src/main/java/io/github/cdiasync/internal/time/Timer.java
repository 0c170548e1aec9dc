package io.github.cdiasync.internal.time;

import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.RejectedExecutionException;

/** Runs short actions later. An action must not run users' code, which would delay the others. */
public interface Timer {

  /**
   * Sets an alarm.
   *
   * @throws RejectedExecutionException if the timer is closed or has no thread
   */
  Alarm schedule(Duration delay, Runnable action);

  /** The time of day by this timer. */
  default Instant now() {
    return Instant.now();
  }

  /** This timer's elapsed time, as {@link System#nanoTime}. */
  default long nanoTime() {
    return System.nanoTime();
  }

  /** An action that is yet to run. */
  interface Alarm {
    /** Removes the action from the timer, if it is still there. */
    void cancel();
  }
}

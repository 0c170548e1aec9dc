package io.github.cdiasync.internal.time;

import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;

/** How a thread that polls passes the time between two looks. It may return early. */
@FunctionalInterface
public interface Pause {
  Pause SLEEP = TimeUnit.NANOSECONDS::sleep;

  void forNanos(long nanos) throws InterruptedException;

  /** Waits for the condition, up to the limit. An interrupt ends the wait, and stays set. */
  default void until(BooleanSupplier condition, Duration limit) {
    Deadline deadline = Deadline.after(limit);
    try {
      while (!condition.getAsBoolean() && !deadline.passed()) {
        forNanos(TimeUnit.MILLISECONDS.toNanos(2));
      }
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
    }
  }
}

package io.github.cdiasync.internal.time;

import io.github.cdiasync.internal.text.Log;
import java.time.Duration;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;

/** Repeats a check for as long as it has something to watch, and costs nothing in between. */
public final class PeriodicCheck {
  private final Timer timer;
  private final Duration period;
  private final BooleanSupplier check;
  private final AtomicBoolean scheduled = new AtomicBoolean();

  /** Makes a check that returns whether it needs to run again. */
  public PeriodicCheck(Timer timer, Duration period, BooleanSupplier check) {
    this.timer = timer;
    this.period = period;
    this.check = check;
  }

  /** Makes sure that the check runs again. Call it after making the thing to watch visible. */
  public void start() {
    if (!scheduled.get() && scheduled.compareAndSet(false, true)) {
      try {
        timer.schedule(period, this::runOnce);
      } catch (RejectedExecutionException noTimer) {
        scheduled.set(false);
        Log.debug("A periodic check could not be scheduled", noTimer);
      }
    }
  }

  private void runOnce() {
    scheduled.set(false);
    if (check.getAsBoolean()) {
      start();
    }
  }
}

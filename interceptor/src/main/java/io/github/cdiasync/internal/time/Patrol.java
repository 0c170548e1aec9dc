package io.github.cdiasync.internal.time;

import io.github.cdiasync.internal.text.Log;
import java.time.Duration;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;

/** Repeats a check for as long as it has something to watch, and costs nothing in between. */
public final class Patrol {
  private final Timer timer;
  private final Duration period;
  private final BooleanSupplier round;
  private final AtomicBoolean scheduled = new AtomicBoolean();

  /** Makes a patrol whose {@code round} returns whether another is needed. */
  public Patrol(Timer timer, Duration period, BooleanSupplier round) {
    this.timer = timer;
    this.period = period;
    this.round = round;
  }

  /** Makes sure that a round follows. Call it after making the thing to watch visible. */
  public void start() {
    if (!scheduled.get() && scheduled.compareAndSet(false, true)) {
      try {
        timer.schedule(period, this::walk);
      } catch (RejectedExecutionException noTimer) {
        scheduled.set(false);
        Log.debug("A periodic check could not be scheduled", noTimer);
      }
    }
  }

  private void walk() {
    scheduled.set(false);
    if (round.getAsBoolean()) {
      start();
    }
  }
}

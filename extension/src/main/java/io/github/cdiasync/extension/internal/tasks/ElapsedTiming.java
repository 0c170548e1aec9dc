package io.github.cdiasync.extension.internal.tasks;

import io.github.cdiasync.internal.context.Snapshot;
import io.github.cdiasync.internal.time.Timer;
import java.time.Duration;
import java.time.Instant;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A delay, a fixed rate or a fixed delay. It follows elapsed time, so setting the clock has no
 * effect.
 *
 * @param following gives the time of the run after a given one
 */
record ElapsedTiming(
    Timing.Kind kind,
    Timer timer,
    Duration delay,
    Function<Timing.LastRun, @Nullable Instant> following)
    implements Timing {

  @Override
  public Instant now() {
    return Instant.EPOCH.plusNanos(timer.nanoTime());
  }

  @Override
  public @Nullable Instant next(@Nullable LastRun last, Snapshot context) {
    return last == null ? now().plus(delay) : following.apply(last);
  }
}

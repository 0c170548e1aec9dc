package io.github.cdiasync.internal.runtime;

import io.github.cdiasync.internal.text.Stacks;
import java.time.Duration;
import java.util.Optional;
import java.util.function.LongSupplier;
import java.util.function.ToIntFunction;

/**
 * What an application's settings decide about its engine.
 *
 * @param stallAfter empty for no stall warnings
 * @param queueSizes gives the {@code queue-size} for an executor's name
 * @param backlogClock spaces the readings of a backlog, in nanoseconds
 */
public record EngineSettings(
    boolean recordsCallSites,
    Stacks stacks,
    Optional<Duration> stallAfter,
    ToIntFunction<String> queueSizes,
    LongSupplier backlogClock) {
  /** No call sites and no stall warnings. */
  public static final EngineSettings PLAIN =
      new EngineSettings(
          false, Stacks.WITHOUT_CONTAINER, Optional.empty(), name -> 0, System::nanoTime);
}

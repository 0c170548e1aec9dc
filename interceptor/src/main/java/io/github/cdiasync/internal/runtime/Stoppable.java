package io.github.cdiasync.internal.runtime;

import java.time.Duration;
import java.util.List;

/** Something besides calls and pools that ends with the engine. No method may run users' code. */
public interface Stoppable {

  /**
   * Is called again and again during the drain, to end the work that is not worth waiting for.
   *
   * @return whether any work is left that the drain should wait for
   */
  default boolean drain(Duration timeLeft) {
    return false;
  }

  /** Ends all that is left, and returns the threads that are about to end. */
  default List<Thread> close() {
    return List.of();
  }
}

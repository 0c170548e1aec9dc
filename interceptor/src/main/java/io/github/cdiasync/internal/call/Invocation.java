package io.github.cdiasync.internal.call;

import org.jspecify.annotations.Nullable;

/** The rest of an intercepted call: later interceptors, then the method. */
public interface Invocation {
  @Nullable Object proceed() throws Exception;

  @Nullable Object[] arguments();

  /** Who gets the outcome of a {@code void} call in place of the failure observers, if anybody. */
  default @Nullable Recipient recipient() {
    return null;
  }

  /** Whether a failure observer led to the call before it came here, as on another node. */
  default boolean followsFromFailureHandling() {
    return false;
  }

  /** Runs the failure observers, and may put more context around them. */
  default void runObservers(Runnable observers) {
    observers.run();
  }
}

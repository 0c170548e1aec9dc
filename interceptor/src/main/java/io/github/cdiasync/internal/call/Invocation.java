package io.github.cdiasync.internal.call;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** The rest of an intercepted call: later interceptors, then the method. */
public interface Invocation {
  @Nullable Object proceed() throws Exception;

  @Nullable Object[] arguments();

  /** The call's key, as it was when the call was made. Null is a key too. */
  default @Nullable Object key() {
    return null;
  }

  /** When the call may start, given the time at which it is released; null for no own time. */
  default @Nullable Instant dueAt(Instant released) {
    return null;
  }

  /** The id of the stored call of which this is one attempt; null for a call in memory. */
  default @Nullable String storedId() {
    return null;
  }

  /** Whether the store shows that call to operators, also while this attempt runs. */
  default boolean isListedByItsStore() {
    return false;
  }

  /** How many attempts that stored call has had before this one. */
  default int earlierAttempts() {
    return 0;
  }

  /** The method has succeeded, and its own transaction is still open. A throw rolls that back. */
  default void beforeCommit() {}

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

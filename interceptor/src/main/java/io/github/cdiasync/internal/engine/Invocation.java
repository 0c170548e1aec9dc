package io.github.cdiasync.internal.engine;

import io.github.cdiasync.AsyncOutcome;
import org.jspecify.annotations.Nullable;

/** The rest of an intercepted call: later interceptors, then the method. */
public interface Invocation {

  @Nullable Object proceed() throws Exception;

  @Nullable Object[] arguments();

  /**
   * Whether the call is one attempt of several. Its failure is then neither fired nor logged, but
   * left to whoever hears of it in {@link #finished}.
   */
  default boolean isAttempt() {
    return false;
  }

  /** Whether a failure observer led to the call before it came here, as on another node. */
  default boolean followsFromFailureHandling() {
    return false;
  }

  /** Runs what fires and logs the call's failure. Not for an attempt. */
  default void report(Runnable reporting) {
    reporting.run();
  }

  /** An attempt has timed out. Its body may still be running. Must not block or throw. */
  default void timedOut() {}

  /** The call has its outcome, and its worker has left it. Must not block or throw. */
  default void finished(AsyncOutcome outcome, @Nullable Throwable failure) {}
}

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

  /** The call has its outcome, and its worker has left it. Must not block or throw. */
  default void finished(AsyncOutcome outcome, @Nullable Throwable failure) {}
}

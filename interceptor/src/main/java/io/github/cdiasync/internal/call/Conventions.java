package io.github.cdiasync.internal.call;

import io.github.cdiasync.internal.context.Snapshot;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** What another specification's annotation promises to a method and its callers, beyond ours. */
public interface Conventions {
  /** Nothing more. */
  Conventions NONE = new Conventions() {};

  /** Runs the method, given the future that its caller has; a {@code void} method has none. */
  default @Nullable Object proceed(Invocation method, @Nullable CompletableFuture<?> callers)
      throws Throwable {
    return method.proceed();
  }

  /** A failure that the method on this thread has reported without throwing or returning it. */
  default @Nullable Throwable reportedFailure() {
    return null;
  }

  /** Captures the context for an action that is being chained to the caller's future. */
  default Snapshot contextFor(Object action) {
    return Snapshot.NONE;
  }
}

package io.github.cdiasync.internal.future;

import io.github.cdiasync.internal.context.Snapshot;
import io.github.cdiasync.internal.stats.FailureLog;
import java.util.concurrent.Executor;

/** What the futures of one method share. Its {@code toString()} names the method. */
public interface FutureSupport {
  /** Runs the {@code ...Async} stages that name no executor. */
  Executor defaultExecutor();

  /** Captures the context for an action that is being chained. */
  Snapshot contextFor(Object action);

  /**
   * The application has called {@code completeExceptionally}, perhaps from the method itself.
   *
   * @param first whether that completed the future
   */
  void failedByApplication(CallFuture<?> future, Throwable failure, boolean first);

  UnreadFailures unreadFailures();

  FailureLog failureLog();
}

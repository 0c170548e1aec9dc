package io.github.cdiasync.internal.call;

import static java.util.Objects.requireNonNull;

import io.github.cdiasync.AsyncOutcome;
import io.github.cdiasync.internal.context.Snapshot;
import io.github.cdiasync.internal.future.CallFuture;
import io.github.cdiasync.internal.future.FutureSupport;
import io.github.cdiasync.internal.future.UnreadFailures;
import io.github.cdiasync.internal.stats.FailureLog;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** Gives the outcomes of one method's calls to their futures, and serves those futures. */
final class Futures implements Recipient, FutureSupport {
  private final MethodPlan plan;

  Futures(MethodPlan plan) {
    this.plan = plan;
  }

  @Override
  public void deliver(Call call) {
    complete(call);
    call.attempt().cancelReturnedFutureIfAsked();
  }

  /** Completes the future of a call that has ended. Two threads may do so at once. */
  void complete(Call call) {
    CallFuture<@Nullable Object> future = requireNonNull(call.future);
    if (future.isPublished()) {
      return;
    }
    Ending how = call.ending();
    Throwable failure = call.failure();
    if (failure != null && how.needsAttention() && how.outcome() != AsyncOutcome.SHUTDOWN) {
      future.watchIfUnread(failure);
    }
    if (plan.stages.holdsPermits) {
      // The caller's callbacks may be slow, or may wait for the next call.
      future.runBeforeCallbacks(call::releaseIfReturned);
    }
    future.publish(call.attempt().result, failure);
  }

  @Override
  public void failedByApplication(CallFuture<?> future, Throwable failure, boolean first) {
    if (plan.services.frames().current() instanceof Body body
        && body.attempt.call().future == future) {
      body.failedOwnFuture(future, failure, first);
    }
  }

  @Override
  public Executor defaultExecutor() {
    return plan.stages.first()::runDependent;
  }

  @Override
  public Snapshot contextFor(Object action) {
    return plan.conventions.contextFor(action);
  }

  @Override
  public UnreadFailures unreadFailures() {
    return plan.services.unreadFailures();
  }

  @Override
  public FailureLog failureLog() {
    return plan.services.failureLog();
  }

  @Override
  public String toString() {
    return plan.toString();
  }
}

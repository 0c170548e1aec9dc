package io.github.cdiasync.internal.call;

import io.github.cdiasync.internal.future.CallFuture;
import io.github.cdiasync.internal.future.ContextualFuture;
import io.github.cdiasync.internal.future.Results;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/** Ends an attempt with the outcome of the stage that its method returned. No thread waits. */
final class ReturnedStage {
  private ReturnedStage() {}

  static void follow(Attempt attempt, CompletionStage<?> stage) {
    try {
      if (stage.getClass() == CompletableFuture.class
          && stage instanceof CompletableFuture<?> done
          && done.isDone()
          && !done.isCompletedExceptionally()) {
        attempt.succeed(done.join());
        return;
      }
      if (stage instanceof Future<?> cancellable) {
        attempt.dependOn(cancellable);
        attempt.cancelReturnedFutureIfAsked();
      }
      if (stage instanceof CallFuture<?> ours && ours.owner() instanceof Call other) {
        attempt.call().waitFor(other.survivor());
        other.isNeededFor(attempt.call()); // More threads may wait than when it was made.
      }
      if (hasTimeLeft(attempt, stage)) {
        ContextualFuture.relay(stage, (value, thrown) -> ended(attempt, value, thrown, true));
      }
    } catch (Throwable broken) {
      attempt.fail(broken);
    }
  }

  /** Lets the attempt's time limit cover its stage, or times the attempt out if that has passed. */
  private static boolean hasTimeLeft(Attempt attempt, CompletionStage<?> stage) {
    RunLimit limit = attempt.limit();
    if (limit == null || !Results.isUnfinished(stage) || limit.leaveToStage()) {
      return true;
    }
    limit.timeOut();
    return false;
  }

  /** For a method that completes its caller's future itself, which leaves nothing to retry. */
  static void followOwn(Attempt attempt, CallFuture<?> own, @Nullable Object returned) {
    if (returned != own && returned instanceof CompletionStage<?> other) {
      ContextualFuture.relay(
          other,
          (value, thrown) -> {
            if (thrown != null) {
              attempt.failedAfterCompleting(own, thrown);
            }
          });
    }
    if (!hasTimeLeft(attempt, own)) {
      return;
    }
    ContextualFuture.relay(
        own.follower(),
        (value, thrown) -> {
          if (!attempt.isEnded()) {
            ended(attempt, value, thrown, false);
          }
        });
  }

  private static void ended(
      Attempt attempt, @Nullable Object value, @Nullable Throwable thrown, boolean mayRetry) {
    Call call = attempt.call();
    if (!attempt.finishInTime()) {
      if (thrown != null) {
        attempt.failedAfterEnding(Results.unwrap(thrown));
      }
      return;
    }
    call.endWait();
    if (thrown == null) {
      attempt.result = value;
      end(call, Ending.SUCCEEDED);
      return;
    }
    Throwable failure = Results.unwrap(thrown);
    if (!(mayRetry && call.retry(attempt, failure)) && !end(call, Ending.failed(failure))) {
      attempt.failedAfterEnding(failure);
    }
  }

  private static boolean end(Call call, Ending how) {
    return call.services().frames().isDeep() ? call.endLater(how, false) : call.end(how);
  }
}

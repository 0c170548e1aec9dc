package io.github.cdiasync.internal.engine;

import static java.util.Objects.requireNonNull;

import io.github.cdiasync.AsyncAbortedException;
import io.github.cdiasync.AsyncAbortedException.Reason;
import io.github.cdiasync.AsyncCallListener;
import io.github.cdiasync.AsyncOutcome;
import io.github.cdiasync.internal.text.Names;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/** A call's outcome, with its failure. The value of a success stays with the {@link Body}. */
record Ending(AsyncOutcome outcome, @Nullable Throwable failure) {
  static final Ending SUCCEEDED = new Ending(AsyncOutcome.SUCCEEDED, null);

  static Ending failed(Throwable failure) {
    return new Ending(AsyncOutcome.FAILED, failure);
  }

  static Ending refusedAtCaller(RejectedExecutionException refusal) {
    return new Ending(AsyncOutcome.REJECTED, refusal);
  }

  static Ending cancelled(Call call) {
    return new Ending(AsyncOutcome.CANCELLED, new CancellationException(call + " was cancelled"));
  }

  static Ending rolledBack(Call call) {
    String message = call + " did not run, because the caller's transaction rolled back";
    return aborted(Reason.ROLLED_BACK, message, null);
  }

  static Ending dropped(Call call, String why, @Nullable Throwable cause) {
    return aborted(Reason.DROPPED, call + " was dropped: " + why, cause);
  }

  /** A refusal that comes after the caller has moved on. */
  static Ending refusedLater(Call call, Throwable cause) {
    return aborted(Reason.REJECTED, requireNonNull(call.plan.refusal(cause).getMessage()), cause);
  }

  static Ending startTimedOut(Call call, Duration limit) {
    return timeout(call + " did not start within its startTimeout of " + Names.duration(limit));
  }

  static Ending timedOut(Call call, Duration limit) {
    return timeout(call + " did not end within its timeout of " + Names.duration(limit));
  }

  private static Ending timeout(String message) {
    return new Ending(AsyncOutcome.TIMED_OUT, new TimeoutException(message));
  }

  static Ending aborted(Reason reason, String message, @Nullable Throwable cause) {
    AsyncOutcome outcome =
        switch (reason) {
          case REJECTED -> AsyncOutcome.REJECTED;
          case DROPPED -> AsyncOutcome.DROPPED;
          case ROLLED_BACK -> AsyncOutcome.ROLLED_BACK;
          case SHUTDOWN -> AsyncOutcome.SHUTDOWN;
        };
    return new Ending(outcome, new AsyncAbortedException(reason, message, cause));
  }

  /** Whether somebody has to learn of this. A cancel or a rollback was asked for. */
  boolean isNews() {
    return failure != null
        && outcome != AsyncOutcome.CANCELLED
        && outcome != AsyncOutcome.ROLLED_BACK;
  }

  /** The view that listeners get. */
  AsyncCallListener.Ending timed(boolean started, long waitingNanos, long runningNanos) {
    return new Timed(
        outcome,
        Optional.ofNullable(failure),
        started,
        Duration.ofNanos(waitingNanos),
        Duration.ofNanos(runningNanos));
  }

  private record Timed(
      AsyncOutcome outcome,
      Optional<Throwable> failure,
      boolean started,
      Duration waitingTime,
      Duration runningTime)
      implements AsyncCallListener.Ending {}
}

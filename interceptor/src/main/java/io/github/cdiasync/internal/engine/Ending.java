package io.github.cdiasync.internal.engine;

import io.github.cdiasync.AsyncAbortedException;
import io.github.cdiasync.AsyncCallListener;
import io.github.cdiasync.AsyncOutcome;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A call's outcome, with its failure. The value of a success stays with the {@link Body}. */
record Ending(AsyncOutcome outcome, @Nullable Throwable failure) {
  static final Ending SUCCEEDED = new Ending(AsyncOutcome.SUCCEEDED, null);

  static Ending failed(Throwable failure) {
    return of(AsyncOutcome.FAILED, failure);
  }

  static Ending of(AsyncOutcome outcome, Throwable failure) {
    return new Ending(outcome, failure);
  }

  static Ending aborted(
      AsyncAbortedException.Reason reason, String message, @Nullable Throwable cause) {
    return of(
        AsyncOutcome.valueOf(reason.name()), new AsyncAbortedException(reason, message, cause));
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

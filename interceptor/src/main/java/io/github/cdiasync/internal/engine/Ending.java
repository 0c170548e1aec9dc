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
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A call's outcome, with its failure. The value of a success stays with the {@link Body}. */
final class Ending {
  static final Ending SUCCEEDED = new Ending(AsyncOutcome.SUCCEEDED, null, null);

  private final AsyncOutcome outcome;

  /**
   * Makes the failure when it is first needed. An exception takes more memory than a call, and a
   * whole queue of calls can end at once and then wait for their observers.
   */
  private final @Nullable Supplier<Throwable> maker;

  private volatile @Nullable Throwable failure;

  private Ending(
      AsyncOutcome outcome, @Nullable Throwable failure, @Nullable Supplier<Throwable> maker) {
    this.outcome = outcome;
    this.failure = failure;
    this.maker = maker;
  }

  static Ending of(AsyncOutcome outcome, Throwable failure) {
    return new Ending(outcome, failure, null);
  }

  private static Ending later(AsyncOutcome outcome, Supplier<Throwable> failure) {
    return new Ending(outcome, null, failure);
  }

  static Ending failed(Throwable failure) {
    return of(AsyncOutcome.FAILED, failure);
  }

  static Ending refusedAtCaller(RejectedExecutionException refusal) {
    return of(AsyncOutcome.REJECTED, refusal);
  }

  static Ending cancelled(Call call) {
    return of(AsyncOutcome.CANCELLED, new CancellationException(call + " was cancelled"));
  }

  static Ending rolledBack(Call call) {
    return aborted(
        Reason.ROLLED_BACK,
        () -> call + " did not run, because the caller's transaction rolled back",
        null);
  }

  static Ending dropped(Call call, String why, @Nullable Throwable cause) {
    return aborted(Reason.DROPPED, () -> call + " was dropped: " + why, cause);
  }

  /** A refusal that comes after the caller has moved on. */
  static Ending refusedLater(Call call, Throwable cause) {
    return aborted(
        Reason.REJECTED, () -> requireNonNull(call.plan.refusal(cause).getMessage()), cause);
  }

  static Ending startTimedOut(Call call, Duration limit) {
    return timeout(call, " did not start within its startTimeout of ", limit);
  }

  static Ending timedOut(Call call, Duration limit) {
    return call.neverStarted()
        ? timeout(call, " never started: it was still waiting at its timeout of ", limit)
        : timeout(call, " did not end within its timeout of ", limit);
  }

  private static Ending timeout(Call call, String what, Duration limit) {
    return later(
        AsyncOutcome.TIMED_OUT, () -> new TimeoutException(call + what + Names.duration(limit)));
  }

  private static Ending aborted(
      Reason reason, Supplier<String> message, @Nullable Throwable cause) {
    return later(
        AsyncOutcome.valueOf(reason.name()),
        () -> new AsyncAbortedException(reason, message.get(), cause));
  }

  AsyncOutcome outcome() {
    return outcome;
  }

  /** Always the same object; null for a success. */
  @Nullable Throwable failure() {
    if (maker != null) {
      synchronized (this) {
        if (failure == null) {
          failure = maker.get();
        }
      }
    }
    return failure;
  }

  /** Whether somebody has to learn of this. A cancel or a rollback was asked for. */
  boolean isNews() {
    return outcome != AsyncOutcome.SUCCEEDED
        && outcome != AsyncOutcome.CANCELLED
        && outcome != AsyncOutcome.ROLLED_BACK;
  }

  /** The view that listeners get. */
  AsyncCallListener.Ending timed(boolean started, long waitingNanos, long runningNanos) {
    return new Timed(this, started, Duration.ofNanos(waitingNanos), Duration.ofNanos(runningNanos));
  }

  @Override
  public String toString() {
    return outcome.name();
  }

  private record Timed(Ending how, boolean started, Duration waitingTime, Duration runningTime)
      implements AsyncCallListener.Ending {
    @Override
    public AsyncOutcome outcome() {
      return how.outcome;
    }

    @Override
    public Optional<Throwable> failure() {
      return Optional.ofNullable(how.failure());
    }
  }
}

package io.github.cdiasync.internal.call;

import static java.util.Objects.requireNonNull;

import io.github.cdiasync.AsyncAbortedException;
import io.github.cdiasync.AsyncAbortedException.Reason;
import io.github.cdiasync.AsyncCall;
import io.github.cdiasync.AsyncCallListener;
import io.github.cdiasync.AsyncOutcome;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A call's outcome, with its failure. The value of a success stays with the {@link Attempt}. */
public final class Ending {
  static final Ending SUCCEEDED = new Ending(AsyncOutcome.SUCCEEDED, null, null);

  /** Not an outcome yet: the call will get that of another. */
  static final Ending MERGED = new Ending(AsyncOutcome.SUCCEEDED, null, null);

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

  public static Ending of(AsyncOutcome outcome, Throwable failure) {
    return new Ending(outcome, failure, null);
  }

  public static Ending lazy(AsyncOutcome outcome, Supplier<Throwable> failure) {
    return new Ending(outcome, null, failure);
  }

  public static Ending failed(Throwable failure) {
    return of(AsyncOutcome.FAILED, failure);
  }

  public static Ending cancelled(Call call) {
    return of(AsyncOutcome.CANCELLED, new CancellationException(cancelText(call)));
  }

  /** Tells a cancel of a method's call from a {@code CancellationException} of its body. */
  public static boolean isCancelOf(AsyncCall call, Throwable failure) {
    return failure instanceof CancellationException
        && cancelText(call).equals(failure.getMessage());
  }

  private static String cancelText(AsyncCall call) {
    return call + " was cancelled";
  }

  /** A refusal that comes after the caller has moved on. */
  static Ending refusedLater(Call call, Throwable cause) {
    return aborted(
        Reason.REJECTED, () -> requireNonNull(call.plan.refusal(cause).getMessage()), cause);
  }

  public static Ending aborted(Reason reason, Supplier<String> message, @Nullable Throwable cause) {
    return lazy(
        AsyncOutcome.valueOf(reason.name()),
        () -> new AsyncAbortedException(reason, message.get(), cause));
  }

  public AsyncOutcome outcome() {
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
  boolean needsAttention() {
    return outcome != AsyncOutcome.SUCCEEDED
        && outcome != AsyncOutcome.CANCELLED
        && outcome != AsyncOutcome.ROLLED_BACK;
  }

  /** The view that listeners get. */
  AsyncCallListener.Ending timed(
      boolean started, boolean merged, long waitingNanos, long runningNanos) {
    return new Timed(
        this, started, merged, Duration.ofNanos(waitingNanos), Duration.ofNanos(runningNanos));
  }

  @Override
  public String toString() {
    return outcome.name();
  }

  private record Timed(
      Ending how, boolean started, boolean merged, Duration waitingTime, Duration runningTime)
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

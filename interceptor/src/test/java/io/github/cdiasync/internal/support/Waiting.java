package io.github.cdiasync.internal.support;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.github.cdiasync.AsyncAbortedException;
import io.github.cdiasync.AsyncAbortedException.Reason;
import io.github.cdiasync.internal.time.Deadline;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** Waits that fail a test instead of hanging it. The limit is a guard, not a measure of speed. */
public final class Waiting {
  public static final Duration GUARD = Duration.ofSeconds(30);

  private Waiting() {}

  /** For states that signal nothing, such as another thread's being blocked. */
  public static void until(String what, BooleanSupplier condition) {
    Deadline deadline = Deadline.after(GUARD);
    while (!condition.getAsBoolean()) {
      assertThat(deadline.passed()).as("gave up waiting until " + what).isFalse();
      LockSupport.parkNanos(200_000);
    }
  }

  public static void untilEnded(Thread thread) {
    until(thread + " ends", () -> !thread.isAlive());
  }

  public static void untilParkedOn(Class<?> blocker, Thread thread) {
    until(thread + " is parked", () -> blocker.isInstance(LockSupport.getBlocker(thread)));
  }

  /** Waits for a future without the engine's knowing of it. */
  public static <T> CompletableFuture<T> whenDone(CompletableFuture<T> future) {
    until("a future is done", future::isDone);
    return future;
  }

  /** Waits for an open future in a way that the engine sees, and gives up at once. */
  public static Throwable glanceAt(Future<?> future) {
    return catchThrowable(() -> future.get(1, TimeUnit.NANOSECONDS));
  }

  /** What a future has already failed with. */
  public static Throwable failureOf(CompletableFuture<?> future) {
    assertThat(future).isCompletedExceptionally();
    return future.handle((value, failure) -> failure).getNow(null);
  }

  /** Why a future has already been aborted. */
  public static Reason abortOf(CompletableFuture<?> future) {
    Throwable failure = failureOf(future);
    assertThat(failure).isInstanceOf(AsyncAbortedException.class);
    return ((AsyncAbortedException) failure).reason();
  }

  /** Runs an action on a thread of its own, and returns once that thread is blocked. */
  public static Blocked blockedIn(Runnable action) {
    CompletableFuture<Boolean> result = new CompletableFuture<>();
    AtomicBoolean interrupted = new AtomicBoolean();
    Thread thread =
        new Thread(
            () -> {
              Throwable thrown = catchThrowable(action::run);
              interrupted.set(Thread.interrupted());
              if (thrown == null) {
                result.complete(true);
              } else {
                result.completeExceptionally(thrown);
              }
            },
            "blocked caller");
    thread.setDaemon(true);
    thread.start();
    until(
        "the caller blocks",
        () -> result.isDone() || LockSupport.getBlocker(thread) instanceof Condition);
    assertThat(result).as("the action that should block").isNotDone();
    return new Blocked(thread, result, interrupted);
  }

  /** A thread that is blocked in an action, and whether it came out of that interrupted. */
  public record Blocked(Thread thread, CompletableFuture<?> result, AtomicBoolean interrupted) {
    public void assertReturns() {
      assertThat(whenDone(result)).isCompleted();
    }

    public Throwable thrown() {
      return failureOf(whenDone(result));
    }
  }
}

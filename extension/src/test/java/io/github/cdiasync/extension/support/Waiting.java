package io.github.cdiasync.extension.support;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.github.cdiasync.internal.time.Deadline;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** Waits that fail a test instead of hanging it. The limit is a guard, not a measure of speed. */
public final class Waiting {
  public static final Duration GUARD = Duration.ofSeconds(30);

  private Waiting() {}

  public static <T> T resultOf(Future<T> future) {
    try {
      return future.get(GUARD.toSeconds(), TimeUnit.SECONDS);
    } catch (InterruptedException | ExecutionException | TimeoutException e) {
      throw new AssertionError("The future has no value", e);
    }
  }

  /** The direct cause that {@code get()} reports. */
  public static Throwable failureOf(Future<?> future) {
    Throwable thrown = catchThrowable(() -> future.get(GUARD.toSeconds(), TimeUnit.SECONDS));
    assertThat(thrown).isInstanceOf(ExecutionException.class);
    return thrown.getCause();
  }

  public static void await(CountDownLatch latch) {
    on("a latch", () -> latch.await(GUARD.toSeconds(), TimeUnit.SECONDS));
  }

  /** For states that signal nothing, such as another thread's being blocked. */
  public static void until(String what, BooleanSupplier condition) {
    Deadline deadline = Deadline.after(GUARD);
    while (!condition.getAsBoolean()) {
      assertThat(deadline.passed()).as("gave up waiting until " + what).isFalse();
      LockSupport.parkNanos(1_000_000);
    }
  }

  /** Runs an action on a thread of its own, and returns once that thread is blocked. */
  public static <T> Blocked<T> blockedIn(Callable<T> action) {
    FutureTask<T> result = new FutureTask<>(action);
    Thread thread = new Thread(result, "blocked caller");
    thread.setDaemon(true);
    thread.start();
    until(
        "the caller blocks",
        () -> result.isDone() || LockSupport.getBlocker(thread) instanceof Condition);
    assertThat(result).as("the action that should block").isNotDone();
    return new Blocked<>(thread, result);
  }

  public record Blocked<T>(Thread thread, Future<T> result) {}

  static void on(String what, Callable<Boolean> wait) {
    try {
      assertThat(wait.call()).as("waiting for " + what).isTrue();
    } catch (Exception e) {
      throw new AssertionError("Interrupted while waiting for " + what, e);
    }
  }
}

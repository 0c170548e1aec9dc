package io.github.cdiasync.it.harness;

import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;

/** Waits that end in a failed test, never in a hung build. */
public final class Await {
  /** A guard against a hung build, not a measure of speed. */
  public static final Duration LIMIT = Duration.ofMinutes(3);

  private Await() {}

  /** The future's value. */
  public static <T> T result(Future<T> future) throws Exception {
    return future.get(1, TimeUnit.MINUTES);
  }

  /** What the future failed with, as its dependent stages see it; null if it succeeded. */
  public static Throwable failure(CompletableFuture<?> future) throws Exception {
    return result(future.handle((value, cause) -> cause));
  }

  /** Waits for the latch, and returns false if the thread is interrupted. */
  public static boolean await(CountDownLatch latch) {
    try {
      if (!latch.await(1, TimeUnit.MINUTES)) {
        throw new AssertionError("Waited a minute in vain for " + latch);
      }
      return true;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    }
  }

  /** Polls, for what another process does and no latch can reach. */
  public static void until(String what, Callable<Boolean> condition) throws Exception {
    long start = System.nanoTime();
    while (!condition.call()) {
      if (System.nanoTime() - start > LIMIT.toNanos()) {
        throw new AssertionError("Waited " + LIMIT + " in vain for " + what);
      }
      TimeUnit.MILLISECONDS.sleep(25);
    }
  }
}

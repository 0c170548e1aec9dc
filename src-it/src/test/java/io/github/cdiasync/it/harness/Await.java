package io.github.cdiasync.it.harness;

import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;

/** Waits for what another process does, where no latch can reach. */
public final class Await {
  /** A guard against a hung build, not a measure of speed. */
  public static final Duration LIMIT = Duration.ofMinutes(3);

  private Await() {}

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

package io.github.cdiasync.races;

import io.github.cdiasync.internal.time.Deadline;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;

/**
 * Lines two actors up, and gives one of them a head start.
 *
 * <p>jcstress aligns its actors once for many samples, which suits actions of a few instructions.
 * Ours differ by microseconds, so the quicker actor would run ahead and never meet the other.
 */
final class StartLine {
  private static final long SEED = Long.getLong("races.seed", 1);
  private static final AtomicLong SAMPLES = new AtomicLong();
  private static final int SPINS_BEFORE_YIELDING = 2_000;

  private final AtomicInteger arrived = new AtomicInteger();
  private final long leftDelay;
  private final long rightDelay;

  StartLine() {
    SplittableRandom random = new SplittableRandom((SEED << 32) + SAMPLES.getAndIncrement());
    // Up to 65 microseconds, at every scale, since the interpreter is far slower than compiled
    // code.
    long nanos = random.nextLong(1L << random.nextInt(7, 17));
    boolean leftWaits = random.nextBoolean();
    leftDelay = leftWaits ? nanos : 0;
    rightDelay = leftWaits ? 0 : nanos;
  }

  void left() {
    go(leftDelay);
  }

  void right() {
    go(rightDelay);
  }

  private void go(long delay) {
    arrived.incrementAndGet();
    await("the other actor", () -> arrived.get() == 2);
    long start = System.nanoTime();
    while (System.nanoTime() - start < delay) {
      Thread.onSpinWait();
    }
  }

  /** Waits without parking, and leaves the thread's interrupt status alone. */
  @SuppressWarnings("ThreadPriorityCheck") // On a busy machine the other thread needs this core.
  static void await(String what, BooleanSupplier condition) {
    Deadline deadline = Deadline.after(RaceEngine.PATIENCE);
    for (int spins = 0; !condition.getAsBoolean(); spins++) {
      if (spins < SPINS_BEFORE_YIELDING) {
        Thread.onSpinWait();
      } else if (deadline.passed()) {
        throw new AssertionError("Waited in vain for " + what);
      } else {
        Thread.yield();
      }
    }
  }
}

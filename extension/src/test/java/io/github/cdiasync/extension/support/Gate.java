package io.github.cdiasync.extension.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

/** Holds bodies until a test lets them go, and tells the test when they have arrived. */
public final class Gate {
  private final Semaphore arrivals = new Semaphore(0);
  private final CountDownLatch open = new CountDownLatch(1);
  private final CountDownLatch interrupted = new CountDownLatch(1);

  /** Blocks until the gate opens. An interrupt ends the wait with an exception. */
  public void pass() {
    arrivals.release();
    try {
      assertThat(open.await(Waiting.GUARD.toSeconds(), TimeUnit.SECONDS)).as("gate opens").isTrue();
    } catch (InterruptedException e) {
      interrupted.countDown();
      Thread.currentThread().interrupt();
      throw new IllegalStateException(e);
    }
  }

  /** Blocks until the gate opens, whatever interrupts come. */
  public void passStubbornly() {
    arrivals.release();
    while (true) {
      try {
        assertThat(open.await(Waiting.GUARD.toSeconds(), TimeUnit.SECONDS))
            .as("gate opens")
            .isTrue();
        return;
      } catch (InterruptedException e) {
        interrupted.countDown();
      }
    }
  }

  public void awaitArrivals(int count) {
    Waiting.on(
        "arrivals", () -> arrivals.tryAcquire(count, Waiting.GUARD.toSeconds(), TimeUnit.SECONDS));
  }

  /** Arrivals that no {@link #awaitArrivals} has counted. */
  public int furtherArrivals() {
    return arrivals.availablePermits();
  }

  public void awaitInterrupt() {
    Waiting.await(interrupted);
  }

  public boolean wasInterrupted() {
    return interrupted.getCount() == 0;
  }

  public void open() {
    open.countDown();
  }
}

package io.github.cdiasync.it.control;

import static io.github.cdiasync.it.control.Waiting.resultOf;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

/** Holds bodies until the test lets them go. They note an interrupt, and wait on. */
final class Gate {
  private final Semaphore arrivals = new Semaphore(0);
  private final CountDownLatch open = new CountDownLatch(1);
  private final CompletableFuture<Boolean> interrupted = new CompletableFuture<>();

  boolean pass() {
    arrivals.release();
    while (true) {
      try {
        assertThat(open.await(Waiting.GUARD_SECONDS, TimeUnit.SECONDS)).as("gate opens").isTrue();
        return true;
      } catch (InterruptedException e) {
        interrupted.complete(true);
      }
    }
  }

  void awaitArrivals(int count) throws InterruptedException {
    assertThat(arrivals.tryAcquire(count, Waiting.GUARD_SECONDS, TimeUnit.SECONDS))
        .as("%d bodies arrive", count)
        .isTrue();
  }

  void awaitInterrupt() throws Exception {
    resultOf(interrupted);
  }

  void open() {
    open.countDown();
  }
}

package io.github.cdiasync.internal.stages;

import io.github.cdiasync.internal.call.Attempt;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * Stands in for a committing thread when an executor runs tasks on whoever submits them. It runs
 * those calls in order, on one borrowed thread, which is all that the executor counted on.
 */
final class SerialRunner {
  private final Queue<Attempt> attempts = new ConcurrentLinkedQueue<>();
  private final AtomicInteger unfinished = new AtomicInteger();
  private volatile @Nullable Thread runner;

  void run(Attempt attempt) {
    if (runner == Thread.currentThread()) {
      attempt.run(); // The body that has just committed may go on to wait for this call.
      return;
    }
    attempts.add(attempt);
    if (unfinished.getAndIncrement() == 0) {
      attempt.call().services().callbacks().execute(this::drain);
    }
  }

  private void drain() {
    do {
      runner = Thread.currentThread();
      attempts.remove().run();
      runner = null;
      Thread.interrupted();
    } while (unfinished.decrementAndGet() > 0);
  }
}

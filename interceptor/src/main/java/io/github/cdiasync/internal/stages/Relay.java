package io.github.cdiasync.internal.stages;

import io.github.cdiasync.internal.engine.Call;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * Stands in for a committing thread when an executor runs tasks on whoever submits them. It runs
 * those calls in order, on one borrowed thread, which is all that the executor counted on.
 */
final class Relay {
  private final Queue<Call> calls = new ConcurrentLinkedQueue<>();
  private final AtomicInteger unfinished = new AtomicInteger();
  private volatile @Nullable Thread runner;

  void run(Call call) {
    if (runner == Thread.currentThread()) {
      call.run(); // The body that has just committed may go on to wait for this call.
      return;
    }
    calls.add(call);
    if (unfinished.getAndIncrement() == 0) {
      call.engine().sendByCourier(this::drain);
    }
  }

  private void drain() {
    do {
      runner = Thread.currentThread();
      calls.remove().run();
      runner = null;
      Thread.interrupted();
    } while (unfinished.decrementAndGet() > 0);
  }
}

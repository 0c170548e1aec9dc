package io.github.cdiasync.it.control;

import io.github.cdiasync.it.harness.Await;
import jakarta.annotation.PreDestroy;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Named;
import java.util.concurrent.Executor;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** A pool of one thread that runs a task on its submitter while that thread is busy. */
@ApplicationScoped
@Named("callerRuns")
class CallerRuns implements Executor {
  private final ThreadPoolExecutor pool =
      new ThreadPoolExecutor(
          0, 1, 1, TimeUnit.MILLISECONDS, new SynchronousQueue<>(), (task, full) -> task.run());

  @Override
  public void execute(Runnable task) {
    pool.execute(task);
  }

  /** Keeps the one thread busy until the gate opens. */
  void fill(Gate gate) throws Exception {
    Await.until("the pool's thread to end", () -> pool.getPoolSize() == 0);
    pool.execute(gate::pass);
    gate.awaitArrivals(1);
  }

  @PreDestroy
  void close() {
    pool.shutdownNow();
  }
}

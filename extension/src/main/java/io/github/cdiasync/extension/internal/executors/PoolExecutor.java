package io.github.cdiasync.extension.internal.executors;

import static java.util.Objects.requireNonNull;

import io.github.cdiasync.internal.context.Snapshot;
import io.github.cdiasync.internal.engine.Engine;
import io.github.cdiasync.internal.engine.Task;
import io.github.cdiasync.internal.pool.Pool;
import io.github.cdiasync.internal.text.Names;
import java.util.List;
import java.util.concurrent.AbstractExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/** A pool of ours as applications see it when they inject it. */
public class PoolExecutor extends AbstractExecutorService {
  private final Engine engine;
  private final Pool pool;
  private final Supplier<Snapshot> context;

  protected PoolExecutor(Engine engine, Pool pool, Supplier<Snapshot> context) {
    this.engine = engine;
    this.pool = pool;
    this.context = context;
  }

  final Pool pool() {
    return pool;
  }

  final Snapshot captureContext() {
    return context.get();
  }

  @Override
  public void execute(Runnable work) {
    requireNonNull(work, "work");
    Snapshot snapshot = captureContext();
    new Task(engine, () -> snapshot.run(work)) {
      @Override
      protected void abandon() {
        if (work instanceof Future<?> future) {
          future.cancel(true);
        }
      }
    }.submitTo(pool, true);
  }

  @Override
  public final void shutdown() {
    throw notTheApplications();
  }

  @Override
  public final List<Runnable> shutdownNow() {
    throw notTheApplications();
  }

  @Override
  public final boolean isShutdown() {
    throw notTheApplications();
  }

  @Override
  public final boolean isTerminated() {
    throw notTheApplications();
  }

  @Override
  public final boolean awaitTermination(long timeout, TimeUnit unit) {
    throw notTheApplications();
  }

  private IllegalStateException notTheApplications() {
    return new IllegalStateException(
        this + " starts and stops with the application. To wait for calls, use AsyncMonitor.");
  }

  @Override
  public String toString() {
    return "Executor " + Names.quote(pool.name());
  }
}

package io.github.cdiasync.internal.engine;

import io.github.cdiasync.internal.pool.Job;
import io.github.cdiasync.internal.pool.Pool;
import io.github.cdiasync.internal.text.Names;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Work on one of our pools that is not a call: a dependent stage, or what a user submits. */
public class Task extends Job {
  private final Engine engine;
  private final Runnable work;
  private final @Nullable Origin origin;
  private final boolean handlingFailure;

  /** Makes a task on the thread that is about to submit it. */
  public Task(Engine engine, Runnable work) {
    Frame maker = engine.frames.current();
    this.engine = engine;
    this.work = work;
    this.origin = maker == null ? null : maker.origin();
    this.handlingFailure = maker != null && maker.handlingFailure;
  }

  /**
   * Queues the task, and keeps a standalone JVM alive for it.
   *
   * @throws RejectedExecutionException as {@link Pool#submit} does
   */
  public final void submitTo(Pool pool, boolean mayBlock) {
    try {
      pool.submit(this, mayBlock);
    } catch (RejectedExecutionException cause) {
      throw new RejectedExecutionException(
          "Executor " + Names.quote(pool.name()) + " refused a task: " + cause.getMessage(), cause);
    }
    engine.keepAlive.ensure();
  }

  @Override
  public final void run() {
    Frame frame = engine.frames.enterTask(origin, handlingFailure);
    Thread thread = Thread.currentThread();
    ClassLoader loader = thread.getContextClassLoader();
    try {
      work.run();
    } finally {
      thread.setContextClassLoader(loader);
      frame.exit();
    }
  }

  @Override
  protected boolean isEnded() {
    return false;
  }

  @Override
  protected final boolean isNested() {
    return origin != null;
  }

  @Override
  protected boolean isAwaitedBy(Predicate<Thread> threads) {
    return Origin.leadsTo(origin, threads);
  }

  /** A plain task has no way to fail, so it runs elsewhere. */
  @Override
  protected void reject(Throwable cause) {
    engine.sendByCourier(this);
  }

  @Override
  public String toString() {
    return "a task of " + work.getClass().getName();
  }
}

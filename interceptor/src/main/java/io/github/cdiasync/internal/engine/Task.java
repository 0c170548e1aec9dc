package io.github.cdiasync.internal.engine;

import io.github.cdiasync.internal.pool.Job;
import io.github.cdiasync.internal.pool.Pool;
import io.github.cdiasync.internal.text.Names;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Work on one of our pools that is not a call: a dependent stage, or what a user submits. */
public abstract class Task extends Job {
  final Engine engine;
  volatile @Nullable Origin origin;
  private final boolean handlingFailure;

  /** Makes a task on the thread that asks for the work. */
  Task(Engine engine) {
    Frame maker = engine.frames.current();
    this.engine = engine;
    this.origin = maker == null ? null : maker.origin();
    this.handlingFailure = maker != null && maker.handlingFailure;
  }

  /** A task that has no way to end except by running. */
  public static Task of(Engine engine, Runnable work) {
    return new Task(engine) {
      @Override
      void work() {
        work.run();
      }

      @Override
      public String toString() {
        return "a task of " + work.getClass().getName();
      }
    };
  }

  abstract void work();

  /**
   * Queues the task, and keeps a standalone JVM alive for it.
   *
   * @throws RejectedExecutionException as {@link Pool#submit} does
   */
  public final void submitTo(Pool pool, boolean mayBlock) {
    try {
      pool.submit(this, mayBlock);
    } catch (RejectedExecutionException cause) {
      throw refusal(pool, cause.getMessage(), cause);
    }
    engine.keepAlive.ensure();
  }

  /** The exception for a caller whose task the pool does not take. */
  public static RejectedExecutionException refusal(
      Pool pool, @Nullable String why, @Nullable Throwable cause) {
    return new RejectedExecutionException(
        "Executor " + Names.quote(pool.name()) + " refused a task: " + why, cause);
  }

  @Override
  public final void run() {
    Frame frame = engine.frames.enterTask(origin, handlingFailure);
    Thread thread = Thread.currentThread();
    ClassLoader loader = thread.getContextClassLoader();
    try {
      work();
    } finally {
      thread.setContextClassLoader(loader);
      engine.frames.exit(frame);
    }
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
}

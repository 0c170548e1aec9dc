package io.github.cdiasync.internal.runtime;

import io.github.cdiasync.internal.call.Frame;
import io.github.cdiasync.internal.deadlock.Waitable;
import io.github.cdiasync.internal.pool.InterruptibleJob;
import io.github.cdiasync.internal.pool.Pool;
import io.github.cdiasync.internal.text.Names;
import java.util.concurrent.RejectedExecutionException;
import org.jspecify.annotations.Nullable;

/** Work on one of our pools that is not a call: a dependent stage, or what a user submits. */
public abstract class Task extends InterruptibleJob {
  final Engine engine;
  private final Waitable waitable;
  private final boolean handlingFailure;

  /** Makes a task on the thread that asks for the work. */
  Task(Engine engine) {
    Frame maker = engine.services.frames().current();
    this.engine = engine;
    this.handlingFailure = maker != null && maker.isHandlingFailure();
    this.waitable =
        new Waitable(maker == null ? null : maker.origin()) {
          @Override
          public boolean isWaiting() {
            return Task.this.isWaiting();
          }

          @Override
          public boolean isEnded() {
            return Task.this.isEnded();
          }

          @Override
          protected boolean hasUnannouncedWaiters() {
            return Task.this.hasUnannouncedWaiters();
          }
        };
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

  /** Whether something may be waiting for the task without having said so. */
  protected boolean hasUnannouncedWaiters() {
    return true;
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
    Frame frame = engine.services.frames().enter(waitable, handlingFailure);
    Thread thread = Thread.currentThread();
    ClassLoader loader = thread.getContextClassLoader();
    try {
      work();
    } finally {
      thread.setContextClassLoader(loader);
      engine.services.frames().exit(frame);
    }
  }

  @Override
  protected final boolean isEnded() {
    return isSkipped();
  }

  @Override
  protected final Waitable waitable() {
    return waitable;
  }

  /** A plain task has no way to fail, so it runs elsewhere. */
  @Override
  protected void reject(Throwable cause) {
    engine.runOnCallbackThread(this);
  }
}

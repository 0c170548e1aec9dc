package io.github.cdiasync.internal.runtime;

import io.github.cdiasync.AsyncAbortedException;
import io.github.cdiasync.AsyncAbortedException.Reason;
import io.github.cdiasync.internal.call.Frame;
import io.github.cdiasync.internal.future.Results;
import io.github.cdiasync.internal.pool.Pool;
import io.github.cdiasync.internal.text.Log;
import io.github.cdiasync.internal.text.Names;
import java.util.concurrent.RejectedExecutionException;

/** What an application gives to a pool that it has injected. It can be cancelled and aborted. */
public abstract class SubmittedTask extends Task {
  private final Pool pool;
  private boolean cutOff; // Guarded by this.

  protected SubmittedTask(Engine engine, Pool pool) {
    super(engine);
    this.pool = pool;
  }

  /** Does the work, on the worker. */
  protected abstract void perform();

  /**
   * Ends the task's future, because the pool will not run the task or will wait for it no longer.
   * Users' code must go through {@link Engine#runOnCallbackThread}.
   */
  protected abstract void aborted(AsyncAbortedException why, boolean started);

  /**
   * Queues the task.
   *
   * @throws RejectedExecutionException if it is refused, and so will be neither run nor aborted
   */
  public final void submit(boolean mayBlock) {
    try {
      if (!engine.isClosed()) {
        submitTo(pool, mayBlock);
      }
      // Shutdown closes and then lists the jobs, so either it sees this one or this sees it.
      if (engine.isClosed()) {
        throw refusal(pool, "the application has stopped", null);
      }
    } catch (RejectedExecutionException refusal) {
      if (skip()) {
        throw refusal;
      }
    }
  }

  @Override
  final void work() {
    if (engine.isClosed()) {
      abandon();
    }
    if (start()) {
      try {
        perform();
      } finally {
        holdOffInterrupts();
        forgetWorker();
      }
    }
  }

  /** Keeps the task from starting, and takes it off the queue. Only the first in time gets true. */
  public final boolean skip() {
    boolean first = preventStart();
    if (first) {
      pool.withdraw(this);
    }
    return first;
  }

  /** Says that the current thread is about to wait for the task, which may be queued behind it. */
  public final void awaited() {
    Frame frame = engine.services.frames().current();
    if (frame != null && isWaiting()) {
      waitable().beginWait(null, frame.origin());
      pool.awaited(this);
    }
  }

  /** Logs a failure that came after the future had another outcome. */
  protected final void failedTooLate(Throwable failure) {
    String message = describe() + " failed after it had been cancelled or cut off";
    if (Results.isSignOfStopping(failure)) {
      Log.debug(message, failure);
    } else {
      engine.failureLog().warn(message, failure);
    }
  }

  /** The start of a sentence about the task. */
  protected final String describe() {
    return "On executor " + Names.quote(pool.name()) + ", " + this;
  }

  @Override
  protected final void reject(Throwable cause) {
    if (skip()) {
      String message = describe() + " was refused: " + cause.getMessage();
      aborted(new AsyncAbortedException(Reason.REJECTED, message, cause), false);
    }
  }

  @Override
  protected final void abandon() {
    boolean started = !skip();
    if (started && !cutOffRunning()) {
      return;
    }
    engine.tasksCutOff.incrementAndGet();
    String message =
        describe()
            + (started ? " did not finish" : " never started")
            + ": the application stopped, and its wait of up to cdi-async.shutdown-timeout was over";
    aborted(engine.shutdownFailure(message), started);
  }

  /** A task that closes the container is left to finish. */
  private synchronized boolean cutOffRunning() {
    Thread worker = runningOn();
    if (worker == null || worker == Thread.currentThread() || cutOff) {
      return false;
    }
    cutOff = true;
    return true;
  }
}

package io.github.cdiasync.internal.engine;

import io.github.cdiasync.AsyncAbortedException;
import io.github.cdiasync.AsyncAbortedException.Reason;
import io.github.cdiasync.internal.pool.Pool;
import io.github.cdiasync.internal.text.Log;
import io.github.cdiasync.internal.text.Names;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * What an application gives to a pool that it has injected.
 *
 * <pre>
 * WAITING -> RUNNING -> RETURNED
 *    '-> SKIPPED (cancelled, refused or aborted before it started)
 * </pre>
 *
 * Only a RUNNING task is interrupted, and under the lock that it needs to leave that phase.
 */
public abstract class SubmittedTask extends Task {
  private enum Phase {
    WAITING,
    SKIPPED,
    RUNNING,
    RETURNED
  }

  private final Pool pool;
  private volatile Phase phase = Phase.WAITING;
  private volatile boolean needed;

  // Guarded by this.
  private @Nullable Thread worker;
  private boolean interrupted;
  private boolean aborted;

  protected SubmittedTask(Engine engine, Pool pool) {
    super(engine);
    this.pool = pool;
  }

  /** Does the work, on the worker. */
  protected abstract void perform();

  /**
   * Ends the task's future, because the pool will not run the task or will wait for it no longer.
   * Users' code must go through {@link Engine#sendByCourier}.
   */
  protected abstract void aborted(AsyncAbortedException why, boolean started);

  /** Whether something may be waiting for the task without having said so. */
  protected abstract boolean hasUnannouncedWaiters();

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
    if (!start()) {
      return;
    }
    try {
      perform();
    } finally {
      returned();
    }
  }

  private boolean start() {
    if (engine.isClosed()) {
      abandon();
    }
    synchronized (this) {
      if (phase != Phase.WAITING) {
        return false;
      }
      phase = Phase.RUNNING;
      worker = Thread.currentThread();
      return true;
    }
  }

  /** Ends the time in which the worker may be interrupted, and clears an interrupt of ours. */
  protected final synchronized void returned() {
    if (phase == Phase.RUNNING && interrupted) {
      Thread.interrupted();
    }
    phase = Phase.RETURNED;
    worker = null;
  }

  /**
   * Keeps the task from starting and frees its place. Only the first to do so in time gets true.
   */
  public final boolean skip() {
    synchronized (this) {
      if (phase != Phase.WAITING) {
        return false;
      }
      phase = Phase.SKIPPED;
    }
    pool.withdraw(this);
    return true;
  }

  /** Interrupts the task if it is running. */
  public final synchronized void interrupt() {
    if (worker != null) {
      interrupted = true;
      worker.interrupt();
    }
  }

  /** Says that the current thread is about to wait for the task, which may be queued behind it. */
  public final void awaited() {
    Frame frame = engine.frames.current();
    if (frame != null && phase == Phase.WAITING) {
      origin = frame.origin();
      needed = true;
      pool.awaited(this);
    }
  }

  /** Logs a failure that came after the future had another outcome. */
  protected final void failedTooLate(Throwable failure) {
    String message = describe() + " failed after it had been cancelled or cut off";
    if (Results.isSignOfStopping(failure)) {
      Log.debug(message, failure);
    } else {
      engine.failureLog.warn(message, failure);
    }
  }

  /** The start of a sentence about the task. */
  protected final String describe() {
    return "On executor " + Names.quote(pool.name()) + ", " + this;
  }

  @Override
  protected final boolean isEnded() {
    return phase == Phase.SKIPPED;
  }

  @Override
  protected final boolean isAwaitedBy(Predicate<Thread> threads) {
    return super.isAwaitedBy(threads) && (needed || hasUnannouncedWaiters());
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
    if (worker == null || worker == Thread.currentThread() || aborted) {
      return false;
    }
    aborted = true;
    return true;
  }
}

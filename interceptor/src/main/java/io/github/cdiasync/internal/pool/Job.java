package io.github.cdiasync.internal.pool;

import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Work for a {@link Pool}. It carries its own links, so leaving the queue takes constant time. */
public abstract class Job implements Runnable {
  // Guarded by the lock of the one pool that has the job.
  @Nullable Job ahead;
  @Nullable Job behind;
  boolean queued;

  /** Whether the job has ended without the pool, so that nobody need wait to queue it. */
  protected boolean isEnded() {
    return false;
  }

  /** Whether other asynchronous work made this job, and so might come to wait for it. */
  protected boolean isNested() {
    return false;
  }

  /** Whether one of the given threads, all blocked on futures, may be waiting for this job. */
  protected boolean isAwaitedBy(Predicate<Thread> threads) {
    return false;
  }

  /** Whether the job's future may have been made part of another, for which anybody may wait. */
  protected boolean isComposed() {
    return false;
  }

  /** Whether the job's work is over, though its thread has not yet come back for more. */
  protected boolean isFinishing() {
    return false;
  }

  /** Ends a job that the pool accepted and cannot run. */
  protected abstract void reject(Throwable cause);

  /** Says that shutdown has waited long enough. A queued job is still run, and may do nothing. */
  protected void abandon() {}
}

package io.github.cdiasync.internal.pool;

import io.github.cdiasync.internal.deadlock.Waitable;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Work for a {@link Pool}. It carries its own links, so leaving the queue takes constant time. */
public abstract class Job implements Runnable {
  // Guarded by the lock of the one queue that has the job.
  @Nullable Job ahead;
  @Nullable Job behind;
  @Nullable JobQueue queue;

  /** Whether the job has ended without the pool, so that nobody need wait to queue it. */
  protected boolean isEnded() {
    return false;
  }

  /**
   * Whether the job has been counted against the queue's bound before, and is not refused again.
   */
  protected boolean isAdmitted() {
    return false;
  }

  /** Whether the job's work is over, though its thread has not yet come back for more. */
  protected boolean isFinishing() {
    return false;
  }

  /** What other threads wait for when they need this job; null if they cannot wait for it. */
  protected @Nullable Waitable waitable() {
    return null;
  }

  /** Ends a job that the pool accepted and cannot run. */
  protected abstract void reject(Throwable cause);

  /** Says that shutdown has waited long enough. A queued job is still run, and may do nothing. */
  protected void abandon() {}

  final boolean is(Predicate<Waitable> test) {
    Waitable work = waitable();
    return work != null && test.test(work);
  }

  /** Whether one of the pool's threads may come to wait for this job. */
  final boolean mayBeAwaited() {
    Waitable work = waitable();
    return work != null && (work.isNested() || work.isComposed());
  }
}

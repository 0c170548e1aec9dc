package io.github.cdiasync.internal.stages;

import io.github.cdiasync.internal.call.Attempt;
import io.github.cdiasync.internal.pool.Capacity;
import io.github.cdiasync.internal.pool.Job;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.locks.LockSupport;

/**
 * Counts the calls that wait for a time, a key, a rate or a retry against their executor's {@code
 * queue-size}. A call is admitted once, and no later queue refuses it for being full.
 */
record QueueLimit(Capacity capacity) {
  private static final long PAUSE = Duration.ofMillis(1).toNanos();

  /** Admits the attempt if there is room. */
  boolean tryAdmit(Attempt attempt) {
    if (!attempt.isAdmitted()
        && (long) capacity.deferred().get() + attempt.call().plan().queued()
            < capacity.queueSize()) {
      attempt.admit();
    }
    return attempt.isAdmitted();
  }

  /**
   * Admits the attempt, and waits for room if the executor is set to. Call it with no lock held.
   *
   * @throws RejectedExecutionException if the attempt is refused
   */
  void admit(Attempt attempt, boolean mayBlock) {
    while (!tryAdmit(attempt) && !attempt.isEnded()) {
      awaitRoom(attempt, mayBlock);
    }
  }

  /** Refuses the attempt, or pauses. It polls, since room can come from any of several queues. */
  void awaitRoom(Attempt attempt, boolean mayBlock) {
    awaitRoom(attempt, mayBlock, "its queue");
  }

  /** The same, with other words for what is full. */
  void awaitRoom(Attempt attempt, boolean mayBlock, String what) {
    if (!capacity.waitWhenFull()) {
      throw capacity.full(what);
    }
    if (!mayBlock) {
      attempt.admit();
      return;
    }
    String executor = capacity.executorName();
    Optional<Job> own =
        attempt
            .call()
            .services()
            .currentWork(a -> a.call().executorName().equals(executor), executor);
    if (own.isPresent()) {
      throw capacity.wouldBlockItself(what, own.get());
    }
    LockSupport.parkNanos(PAUSE);
    if (Thread.currentThread().isInterrupted()) {
      throw new RejectedExecutionException("the caller was interrupted while it waited for room");
    }
  }

  /** Calls have begun to wait, or with a negative number, have stopped. */
  void count(int change) {
    capacity.deferred().addAndGet(change);
  }
}

package io.github.cdiasync.internal.call;

import static java.util.Objects.requireNonNull;

import io.github.cdiasync.AsyncOutcome;
import org.jspecify.annotations.Nullable;

/**
 * Decides the race between an attempt's end and its {@code runTimeout}.
 *
 * <p>If no retry follows, the call fails on time. Otherwise the next attempt waits until the body
 * has returned. An attempt that has begun to commit is in time, or a retry would repeat its work.
 */
public final class RunLimit {
  private final Attempt attempt;

  // Guarded by this.
  private @Nullable Throwable timeout;
  private boolean inTime;
  private boolean workerLeft;

  RunLimit(Attempt attempt) {
    this.attempt = attempt;
  }

  /** The time is over. Runs no user's code. */
  public void pass(Throwable failure) {
    boolean onlyAStageIsLeft;
    synchronized (this) {
      timeout = failure;
      if (inTime) {
        return;
      }
      onlyAStageIsLeft = workerLeft;
    }
    Call call = attempt.call();
    if (call.plan.stages.retrying(attempt, failure) == null) {
      call.endLater(Ending.of(AsyncOutcome.TIMED_OUT, failure), true);
      return;
    }
    attempt.stop();
    if (onlyAStageIsLeft) {
      call.services().callbacks().execute(this::timeOut);
    }
  }

  synchronized boolean finishInTime() {
    inTime |= timeout == null;
    return inTime;
  }

  /** The worker has more to wait for, so the limit applies again, also if it has passed since. */
  void resumeAfterCommit() {
    Throwable passed;
    synchronized (this) {
      passed = inTime ? timeout : null;
      inTime = false;
    }
    if (passed != null) {
      pass(passed);
    }
  }

  /** The worker leaves a stage that is not complete. False if its time is over already. */
  synchronized boolean leaveToStage() {
    inTime = false;
    workerLeft = true;
    return timeout == null;
  }

  /** Retries or ends the call. The time is over, and the body has returned. */
  void timeOut() {
    Throwable failure;
    synchronized (this) {
      failure = requireNonNull(timeout);
    }
    attempt.stop();
    attempt.cancelReturnedFutureIfAsked();
    if (!attempt.call().retry(attempt, failure)) {
      attempt.call().end(Ending.of(AsyncOutcome.TIMED_OUT, failure));
    }
  }
}

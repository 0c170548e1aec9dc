package io.github.cdiasync.extension.internal.transactions;

import io.github.cdiasync.internal.call.Attempt;
import io.github.cdiasync.internal.stages.Commits;
import jakarta.interceptor.InvocationContext;
import org.jspecify.annotations.Nullable;

/**
 * Decides whether the transaction that an EJB container has begun for an attempt may commit. Apart
 * from that, EJB's own rules apply.
 *
 * @param failuresRollBack whether every failure rolls back, because another attempt may follow
 */
public record AttemptTransaction(Transactions transactions, boolean failuresRollBack) {
  /** Runs the method. Interrupts are held off afterwards, until the caller allows them again. */
  public @Nullable Object run(Attempt attempt, InvocationContext method) throws Exception {
    boolean failed = true;
    boolean commits;
    Object result;
    try {
      result = method.proceed();
      failed = attempt.failureOf(result) != null;
    } finally {
      commits =
          transactions.inTransaction()
              && prepare(attempt, failed && failuresRollBack, transactions);
    }
    if (commits && !failed) {
      attempt.call().invocation().beforeCommit();
      if (transactions.hasTimedOutQuietly()) {
        throw transactions.timeoutFailure(attempt + " was rolled back: its transaction timed out");
      }
    }
    return result;
  }

  /** Whether {@link #run} marks this thread's transaction for rollback if the method fails. */
  public boolean rollsBackAFailure() {
    return failuresRollBack && transactions.inTransaction();
  }

  /** Whether this thread has a transaction that can no longer commit. */
  public boolean mustRollBack() {
    return transactions.state() == Commits.State.ROLLED_BACK;
  }

  /** Comes between the method and the end of its transaction. Tells whether that may commit. */
  static boolean prepare(Attempt attempt, boolean rollbackWanted, Transactions transactions) {
    attempt.holdOffInterrupts(); // One that hit the commit could leave it half done.
    if (attempt.isEnded() || !attempt.finishInTime() || rollbackWanted) {
      transactions.setRollbackOnly();
      return false;
    }
    return true;
  }
}

package io.github.cdiasync.extension.internal.transactions;

import io.github.cdiasync.internal.call.Attempt;
import jakarta.interceptor.InvocationContext;
import org.jspecify.annotations.Nullable;

/** One run of a method in its own transaction. A retry from further out makes several. */
final class TransactionalRun {
  private final Attempt attempt;
  private final RollbackRule rule;
  private final Transactions transactions;

  private @Nullable Object result;
  private @Nullable Throwable thrown;

  /** What the method threw, or what its future has already failed with. */
  private @Nullable Throwable failure;

  private boolean rollbackWanted;
  private boolean transactionTimedOut;

  TransactionalRun(Attempt attempt, RollbackRule rule, Transactions transactions) {
    this.attempt = attempt;
    this.rule = rule;
    this.transactions = transactions;
  }

  /** Lets the server begin and end the transaction, and then gives out what the method did. */
  @Nullable Object runTransaction(InvocationContext invocation) throws Exception {
    attempt.resumeTimeLimit(); // The end of an earlier run has switched it off.
    try {
      invocation.proceed();
      if (transactionTimedOut) {
        throw transactions.timeoutFailure(attempt + " was rolled back: its transaction timed out");
      }
    } catch (Exception unended) {
      if (failure == null) {
        throw unended;
      }
      if (!rollbackWanted) {
        unended.addSuppressed(failure); // The caller would take that to mean a commit.
        throw unended;
      }
      failure.addSuppressed(unended);
    } finally {
      attempt.allowInterrupts();
    }
    return thrown == null ? result : rethrow(thrown);
  }

  /** Runs the method, keeps its outcome, and dooms the transaction if the rules say so. */
  @Nullable Object runMethod(InvocationContext invocation) {
    try {
      result = invocation.proceed();
      failure = attempt.failureOf(result);
    } catch (Throwable fromMethod) {
      thrown = fromMethod;
      failure = fromMethod;
    }
    rollbackWanted =
        !AttemptTransaction.prepare(
            attempt, failure != null && rule.rollsBackOn(failure), transactions);
    transactionTimedOut = !rollbackWanted && transactions.hasTimedOutQuietly();
    if (!rollbackWanted && failure == null) {
      beforeCommit();
    }
    return null;
  }

  private void beforeCommit() {
    try {
      attempt.call().invocation().beforeCommit();
    } catch (RuntimeException refusal) {
      thrown = refusal;
      failure = refusal;
      rollbackWanted = true;
      transactions.setRollbackOnly();
    }
  }

  @SuppressWarnings("unchecked") // The method threw it, so its callers are ready for it.
  private static <T extends Throwable> Object rethrow(Throwable thrown) throws T {
    throw (T) thrown;
  }
}

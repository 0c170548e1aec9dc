package io.github.cdiasync.quarkus.internal;

import io.quarkus.arc.Arc;
import jakarta.transaction.InvalidTransactionException;
import jakarta.transaction.SystemException;
import jakarta.transaction.Transaction;
import jakarta.transaction.TransactionManager;
import java.util.concurrent.Executor;

/**
 * Submits each task with the caller's transaction suspended. A {@code ManagedExecutor} would join
 * its thread to that transaction, and a commit fails while a second thread is in it.
 */
record WithoutTransaction(Executor executor, TransactionManager manager) implements Executor {
  static Executor of(Executor executor) {
    return new WithoutTransaction(executor, Arc.container().select(TransactionManager.class).get());
  }

  @Override
  public void execute(Runnable task) {
    try {
      Transaction callers = manager.suspend();
      try {
        executor.execute(task);
      } finally {
        if (callers != null) {
          manager.resume(callers);
        }
      }
    } catch (SystemException | InvalidTransactionException failure) {
      throw new IllegalStateException("The caller's transaction cannot be set aside", failure);
    }
  }
}

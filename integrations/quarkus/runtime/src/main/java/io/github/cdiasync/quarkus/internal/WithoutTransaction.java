package io.github.cdiasync.quarkus.internal;

import io.quarkus.narayana.jta.QuarkusTransaction;
import java.util.concurrent.Executor;

/**
 * Submits each task with the caller's transaction suspended. A {@code ManagedExecutor} would join
 * its thread to that transaction, and a commit fails while a second thread is in it.
 */
record WithoutTransaction(Executor executor) implements Executor {
  @Override
  public void execute(Runnable task) {
    QuarkusTransaction.suspendingExisting().run(() -> executor.execute(task));
  }
}

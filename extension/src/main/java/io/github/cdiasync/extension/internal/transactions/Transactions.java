package io.github.cdiasync.extension.internal.transactions;

import io.github.cdiasync.extension.internal.beans.BeanCatalog;
import io.github.cdiasync.extension.internal.container.Platform;
import io.github.cdiasync.extension.internal.report.Report;
import io.github.cdiasync.extension.internal.support.OptionalApi;
import io.github.cdiasync.internal.context.TransactionIsolation;
import io.github.cdiasync.internal.stages.Commits;
import java.util.Optional;

/** What calls need from the runtime's transactions. It names no type of that optional API. */
public interface Transactions extends Commits, TransactionIsolation {

  /** Creates the transaction manager, if it is a bean. Call it once the pools can be used. */
  void connect();

  /**
   * Runs the action when this thread's open transaction begins to commit, after the actions that
   * were added earlier. If it throws, the transaction rolls back.
   */
  void beforeCompletion(Runnable action);

  /** Runs the task in a new transaction, and rolls that back. This thread must have none. */
  void runAndRollBack(Runnable task);

  /** Dooms this thread's transaction, if it has one. */
  void setRollbackOnly();

  /** Whether this thread's transaction has timed out and will roll back with no exception. */
  boolean hasTimedOutQuietly();

  /** The failure for such a transaction. */
  RuntimeException timeoutFailure(String message);

  /** The server's transactions, or those of a {@code TransactionManager} bean. */
  static Optional<Transactions> find(Platform platform, BeanCatalog beans, Report report) {
    return OptionalApi.TRANSACTIONS.isPresent()
        ? Jta.find(platform, beans, report)
        : Optional.empty();
  }
}

package io.github.cdiasync.extension.internal.managed;

import io.github.cdiasync.internal.context.Snapshot;
import io.github.cdiasync.internal.context.TransactionIsolation;
import jakarta.enterprise.inject.Instance;
import jakarta.enterprise.inject.spi.CDI;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * Suspends the thread's transaction, and rolls back one that the task leaves open. A copy that has
 * been serialised asks the running application for its transactions.
 */
final class OutsideTransactions implements Snapshot, Serializable {
  private static final long serialVersionUID = 1L;

  private final transient @Nullable TransactionIsolation isolation;

  OutsideTransactions(TransactionIsolation isolation) {
    this.isolation = isolation;
  }

  @Override
  public void run(Runnable task) {
    (isolation == null ? ofTheApplication() : isolation).runOutside(task);
  }

  /** There is no such bean on a server, whose own context suspends the transaction. */
  private static TransactionIsolation ofTheApplication() {
    try {
      Instance<TransactionIsolation> bean = CDI.current().select(TransactionIsolation.class);
      return bean.isResolvable() ? bean.get() : TransactionIsolation.NONE;
    } catch (IllegalStateException noContainer) {
      return TransactionIsolation.NONE;
    }
  }
}

package io.github.cdiasync.extension.internal.tasks;

import io.github.cdiasync.internal.context.Snapshot;
import io.github.cdiasync.internal.context.TransactionIsolation;
import java.util.Map;

/** The context that a pool carries from the submitting thread to its own. */
public interface PoolContext {

  /** For an asynchronous call, whose class loader and transaction the engine sees to. */
  Snapshot forCall();

  /** For anything else. The result is {@code Serializable} if all that it holds is. */
  Snapshot forTask(Map<String, String> executionProperties);

  /** Ends a transaction that a task leaves open, whatever context the task has. */
  TransactionIsolation isolation();
}

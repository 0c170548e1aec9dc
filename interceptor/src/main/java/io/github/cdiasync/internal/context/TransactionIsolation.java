package io.github.cdiasync.internal.context;

/** Keeps a call apart from any transaction that is not its own. */
public interface TransactionIsolation {
  /** For runtimes without transactions. */
  TransactionIsolation NONE =
      new TransactionIsolation() {
        @Override
        public void runOutside(Runnable task) {
          task.run();
        }

        @Override
        public boolean inTransaction() {
          return false;
        }

        @Override
        public void rollBack() {}
      };

  /** Runs the task with this thread's transaction suspended, and ends any that it leaves open. */
  void runOutside(Runnable task);

  boolean inTransaction();

  /** Rolls this thread's transaction back and detaches it. */
  void rollBack();
}

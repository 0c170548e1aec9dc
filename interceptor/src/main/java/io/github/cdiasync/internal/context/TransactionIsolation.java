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

  /**
   * Runs the task with this thread's transaction suspended, and rolls back any that it leaves open.
   *
   * @throws IllegalStateException if the task left one open and threw nothing itself
   */
  void runOutside(Runnable task);

  boolean inTransaction();

  /** Rolls this thread's transaction back and detaches it. */
  void rollBack();
}

package io.github.cdiasync.durable.internal.store;

import java.util.List;

/**
 * Writes new calls to a store, in that store's own form. Each method may throw a {@link
 * StoreFailure}.
 */
public interface Outbox<T> {
  /** Returns when the store has the call. This thread has no transaction. */
  void send(T call);

  /** Fails early if the store cannot join this thread's transaction. */
  default void checkForTransaction() {}

  /** Writes the calls as part of this thread's transaction, which is about to commit. */
  void sendInTransaction(List<T> calls);

  /** That transaction has committed. Must not block or throw. */
  default void committed(List<T> calls) {}

  /** Whether the failure was an interrupt, whose flag the store's client has cleared. */
  default boolean isInterrupt(StoreFailure failure) {
    return false;
  }
}

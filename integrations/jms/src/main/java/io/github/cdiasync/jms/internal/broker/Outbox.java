package io.github.cdiasync.jms.internal.broker;

import java.util.List;

/** Sends callers' messages. Any number of threads may use it. */
interface Outbox {

  /**
   * Returns when the broker has stored the message. The thread must have no transaction.
   *
   * @throws StoreFailure if it may not have
   */
  void send(StoredMessage message);

  /** Throws if it can already tell that a transaction could not send. Enlists nothing. */
  default void checkForTransaction() {}

  /** Enlists the broker in this thread's open transaction, and sends the messages in that. */
  void sendInTransaction(List<StoredMessage> messages);

  /** Does not wait for the broker. */
  default void close() {}
}

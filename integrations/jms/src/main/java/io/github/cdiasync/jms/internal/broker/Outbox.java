package io.github.cdiasync.jms.internal.broker;

import java.util.List;

/** Where callers leave their calls. For any number of threads. */
interface Outbox {

  /**
   * Returns when the broker has stored the letter. The thread must have no transaction.
   *
   * @throws BrokerFailure if it may not have
   */
  void send(Letter letter);

  /** Throws if it can already tell that a transaction could not send. Enlists nothing. */
  default void checkForTransaction() {}

  /** Enlists the broker in this thread's open transaction, and sends the letters in that. */
  void sendInTransaction(List<Letter> letters);

  /** Does not wait for the broker. */
  default void close() {}
}

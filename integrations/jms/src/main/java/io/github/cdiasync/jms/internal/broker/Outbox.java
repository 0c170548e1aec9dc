package io.github.cdiasync.jms.internal.broker;

/** Where callers leave their calls. For any number of threads. */
public interface Outbox {

  /**
   * Returns when the broker has stored the letter. The thread must have no transaction.
   *
   * @throws BrokerFailure if it may not have
   */
  void send(Letter letter);

  /** Sends the letter as part of this thread's open transaction. */
  void sendInTransaction(Letter letter);

  default void close() {}
}

package io.github.cdiasync.jms.internal.broker;

import org.jspecify.annotations.Nullable;

/**
 * Takes messages from the queue, one at a time, each in a transaction. For one thread, which calls
 * {@link #reset} after any {@link StoreFailure}.
 */
public interface Inbox {

  /** Returns a message the moment that there is one, or null after a short wait. */
  @Nullable StoredMessage take();

  /**
   * Acknowledges the message and sends its successor, if any: both or neither.
   *
   * @return false if the broker has no room for the successor. This inbox still holds the message.
   */
  boolean acknowledge(StoredMessage.@Nullable Forward successor);

  /**
   * Gives an unacknowledged message back to the broker, and closes the connection. Never throws.
   */
  void reset();
}

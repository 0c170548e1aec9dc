package io.github.cdiasync.jms.internal.broker;

import org.jspecify.annotations.Nullable;

/**
 * Takes letters from the queue, one at a time, each in a transaction. For one thread, which calls
 * {@link #reset} after any {@link BrokerFailure}.
 */
public interface Inbox {

  /** Returns a letter the moment that there is one, or null after a short wait. */
  @Nullable Letter take();

  /**
   * Acknowledges the letter and sends its successor, if any: both or neither.
   *
   * @return false if the broker has no room for the successor. This inbox still holds the letter.
   */
  boolean settle(Letter.@Nullable Forward successor);

  /** Gives an unsettled letter back to the broker, and lets go of the connection. Never throws. */
  void reset();
}

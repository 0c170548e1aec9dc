package io.github.cdiasync.jms.internal.broker;

import org.jspecify.annotations.Nullable;

/** Something that was asked of the broker, or of the transaction around that, did not happen. */
public final class BrokerFailure extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** The message is a clause, to follow a colon. */
  BrokerFailure(String message, @Nullable Throwable cause) {
    super(cause == null ? message : message + " (" + cause + ")", cause);
  }
}

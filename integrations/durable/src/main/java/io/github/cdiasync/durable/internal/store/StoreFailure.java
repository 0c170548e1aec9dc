package io.github.cdiasync.durable.internal.store;

import org.jspecify.annotations.Nullable;

/** Something that was asked of a store, or of the transaction around that, did not happen. */
public final class StoreFailure extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** The message is a clause, to follow a colon. */
  public StoreFailure(String message, @Nullable Throwable cause) {
    super(cause == null ? message : message + " (" + cause + ")", cause);
  }

  /** A clause that says what went wrong. */
  public static String explain(RuntimeException failure) {
    return String.valueOf(failure instanceof StoreFailure ? failure.getMessage() : failure);
  }
}

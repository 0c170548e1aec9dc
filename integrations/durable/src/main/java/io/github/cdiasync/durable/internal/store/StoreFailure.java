package io.github.cdiasync.durable.internal.store;

import org.jspecify.annotations.Nullable;

/** Something that was asked of a store, or of the transaction around that, did not happen. */
public final class StoreFailure extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** The message is a clause, to follow a colon. */
  public StoreFailure(String message, @Nullable Throwable cause) {
    super(cause == null ? message : message + " (" + describe(cause) + ")", cause);
  }

  /** A server's pool says only that it has no connection. The reason is further down. */
  private static String describe(Throwable cause) {
    Throwable root = cause;
    for (int depth = 0; depth < 10 && root.getCause() != null; depth++) {
      root = root.getCause();
    }
    String text = cause.toString();
    return text.contains(String.valueOf(root.getMessage())) || root == cause
        ? text
        : text + ", caused by " + root;
  }

  /** A clause that says what went wrong. */
  public static String explain(RuntimeException failure) {
    return String.valueOf(failure instanceof StoreFailure ? failure.getMessage() : failure);
  }
}

package io.github.cdiasync;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;

/**
 * Ends a call that was accepted and could not run to its end. It is the failure of the call's
 * future, or the {@linkplain AsyncFailure#cause() cause} in a {@code void} call's event. Unless the
 * {@link #reason()} is {@link Reason#SHUTDOWN}, the body never started, or only in attempts that
 * failed, so it is safe to call again.
 */
public final class AsyncAbortedException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** Why a call was aborted. */
  public enum Reason {
    /** The executor refused the call after the caller had moved on: at a commit, for example. */
    REJECTED,
    /** The executor accepted the call and then threw it away. */
    DROPPED,
    /** The transaction that the call waited for did not commit. */
    ROLLED_BACK,
    /** The application stopped first. The body may have run in part. */
    SHUTDOWN
  }

  /** Why the call was aborted. */
  private final Reason reason;

  /**
   * Makes an exception with no cause.
   *
   * @param reason why the call was aborted
   * @param message the detail message
   */
  public AsyncAbortedException(Reason reason, String message) {
    this(reason, message, null);
  }

  /**
   * Makes an exception.
   *
   * @param reason why the call was aborted
   * @param message the detail message
   * @param cause what the executor or transaction reported, if anything
   */
  public AsyncAbortedException(Reason reason, String message, @Nullable Throwable cause) {
    super(message, cause);
    this.reason = requireNonNull(reason, "reason");
  }

  /**
   * Tells why the call was aborted.
   *
   * @return the reason
   */
  public Reason reason() {
    return reason;
  }
}

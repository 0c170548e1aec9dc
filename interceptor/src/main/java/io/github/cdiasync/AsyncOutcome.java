package io.github.cdiasync;

/** How a call ended. Every call has exactly one of these. */
public enum AsyncOutcome {
  /** The body returned, and so did any future that it returned. */
  SUCCEEDED,
  /** The body, its future, its transaction or a decorator failed. */
  FAILED,
  /**
   * Its {@code timeout} or {@code startTimeout} passed, or the {@code runTimeout} of its last
   * attempt.
   */
  TIMED_OUT,
  /** Its future was cancelled. */
  CANCELLED,
  /** It was refused, at the call or later. */
  REJECTED,
  /** The executor accepted it and then threw it away. */
  DROPPED,
  /** The transaction that it waited for did not commit. */
  ROLLED_BACK,
  /** The application stopped first. */
  SHUTDOWN
}

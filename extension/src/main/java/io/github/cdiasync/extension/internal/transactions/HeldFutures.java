package io.github.cdiasync.extension.internal.transactions;

/** Tells {@link CommitOnReturn} of the calls that wait for a commit. */
public interface HeldFutures {

  /** Whether a call's future cannot complete before this thread's transaction has ended. */
  boolean inThisTransaction();
}

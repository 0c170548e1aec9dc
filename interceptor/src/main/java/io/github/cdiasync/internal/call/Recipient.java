package io.github.cdiasync.internal.call;

/**
 * Where the outcome of a call goes: to its future ({@link Futures}), to the failure observers
 * ({@link Failures}), or back to the store that a durable call came from.
 */
public interface Recipient {
  /** The call has its outcome, though its body may still be running. May run users' code. */
  void deliver(Call call);

  /** The call has its outcome, and its worker has left it. Must not block or throw. */
  default void finished(Call call) {}
}

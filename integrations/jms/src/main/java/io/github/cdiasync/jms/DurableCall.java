package io.github.cdiasync.jms;

/**
 * The {@link Durable} call that the current thread is running. Inject it into any bean. It answers
 * in the method's body, in the interceptors around that, and in the observers of the call's {@code
 * AsyncFailure}; elsewhere its methods throw an {@link IllegalStateException}.
 */
public interface DurableCall {

  /** The call's id, which is the same for every attempt, on every node, and after a replay. */
  String id();

  /**
   * Which attempt this is, from 1. A delivery that a crash or a shutdown cut short counts, as far
   * as the broker remembers it, so only the {@link #id} can tell for sure that a call is new.
   */
  int attempt();
}

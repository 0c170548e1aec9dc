package io.github.cdiasync.jms;

/**
 * The {@link Durable} call that the current thread is running. Inject it into any bean. It answers
 * in the method's body, in the interceptors around that, and in the observers of the call's {@code
 * AsyncFailure}; elsewhere its methods throw an {@link IllegalStateException}.
 */
public interface DurableCall {

  /**
   * The call's id, which is the same for every attempt, on every node, and after a replay. Store it
   * with the body's work, or pass it on as an idempotency key, to recognise a repeat.
   *
   * @return up to 250 characters; a UUID if this library sent the call
   * @throws IllegalStateException if this thread is not in a durable call
   */
  String id();

  /**
   * Which attempt this is. A delivery that a crash or a shutdown cut short counts, as far as the
   * broker remembers it, so only the {@link #id} can tell for sure that a call is new.
   *
   * @return 1 for the first attempt, and again for the first after a dead letter is replayed
   * @throws IllegalStateException if this thread is not in a durable call
   */
  int attempt();
}

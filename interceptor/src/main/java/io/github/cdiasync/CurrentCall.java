package io.github.cdiasync;

/**
 * The bean to inject to learn about the call whose body the current thread is running. Each method
 * throws an {@link IllegalStateException} on a thread that is in no such body.
 *
 * @since 1.1
 */
public interface CurrentCall {
  /**
   * Identifies the call. It is the same in every attempt, so it can serve as an idempotency key.
   *
   * @return a text that no other call has, also not on another node or after a restart
   */
  String id();

  /**
   * Tells which attempt this is.
   *
   * @return 1 for the first attempt, 2 for the first retry, and so on
   */
  int attempt();

  /**
   * Reports how far this attempt has come. It is cheap enough to call for each item.
   *
   * @param done how much is done, in any unit
   * @param total how much there is in all, or 0 if that is not known
   * @throws IllegalArgumentException if a number is negative
   */
  void progress(long done, long total);
}

package io.github.cdiasync.internal.engine;

import java.util.List;
import java.util.concurrent.RejectedExecutionException;

/**
 * A step between the caller and the worker. A method's stages form a chain that ends in its
 * executor, and each passes every notice below down the chain.
 *
 * <p>A call can end at any moment, so {@link #ended} may come before or during {@link #accept}. A
 * stage that keeps something for a call checks {@link Call#isEnded()} once that is stored.
 */
public interface Stage {

  /**
   * Takes a call, to pass it on now or {@linkplain Call#handOver later}.
   *
   * @param onCaller whether this is the thread that made the call, the only one that may block
   * @throws RejectedExecutionException with the reason and the fix; the engine adds the method
   */
  void accept(Call call, boolean onCaller);

  /** Runs an {@code ...Async} stage of a call's future on the executor at the end of the chain. */
  void runDependent(Runnable stage);

  /** Whether a call keeps a place in the chain until it is {@linkplain #vacated vacated}. */
  default boolean holdsPlaces() {
    return false;
  }

  /** The call has its outcome: drop what is kept for it. Must not run users' code. */
  default void ended(Call call) {}

  /** The call has its outcome and its body is not running. May be said twice. */
  default void vacated(Call call) {}

  /**
   * The current thread is about to wait for the call.
   *
   * @throws IllegalStateException if that wait could never end
   */
  default void awaited(Call call) {}

  /** The call has become one that a worker may be waiting for. */
  default void needed(Call call) {}

  /** The calls of which one must end before this call can go on; empty if there are none. */
  default List<Call> blockers(Call call) {
    return List.of();
  }
}

package io.github.cdiasync.durable.internal.delivery;

import org.jspecify.annotations.Nullable;

/**
 * A stored call that one thread of a store has taken, and that no other node gets meanwhile. A
 * <i>cut-off</i> is a delivery that a crash or a shutdown ended before it had a disposition.
 */
public interface TakenCall {
  /** The most cut-offs in a row. After them the call is a dead letter, even with attempts left. */
  int MOST_CUT_OFFS = 9;

  /** The call as JSON; null if what is stored is not text. */
  @Nullable String text();

  /** The number of the attempt to make, from 1. Deliveries that were cut off count as attempts. */
  int attempt();

  /** The number of cut-offs in a row, before this delivery. */
  long cutOffs();

  /**
   * Decides about a call that this node cannot run, although a node of another version might.
   *
   * @param what names the call, to begin a sentence
   * @param why a clause, to follow a colon
   */
  Disposition whenUnknown(String what, String why);

  /** Whether the store shows the call to operators while it runs. */
  default boolean isListed() {
    return false;
  }

  /** The engine now has the attempt, so a shutdown will wait for it. */
  default void submitted() {}

  /**
   * The body has succeeded, and its transaction is open on this thread, so the store may complete
   * the call in that. If this throws, the attempt fails and rolls back.
   */
  default void beforeCommit() {}

  /** Waits while holding the call. Returns false at once if the store is stopping. */
  boolean pause(long millis);
}

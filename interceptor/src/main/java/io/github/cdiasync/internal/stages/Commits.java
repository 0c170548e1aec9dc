package io.github.cdiasync.internal.stages;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The current thread's transaction, as far as holding calls for it goes. */
public interface Commits {

  /** Where a transaction stands. */
  enum State {
    /** There is none, or it has committed. */
    COMMITTED,
    /** It may still commit. */
    OPEN,
    /** It has rolled back, or is bound to. */
    ROLLED_BACK,
    /** It has ended, and the transaction manager cannot say how. */
    UNKNOWN
  }

  State state();

  /** Identifies the transaction; null if there is none. */
  @Nullable Object key();

  /**
   * Has the action run just before the open transaction commits, after work such as JPA's flush. It
   * does not run if the transaction rolls back first, or if that moment cannot be known.
   */
  default void beforeCommit(Runnable action) {}

  /** Has the action told how the open transaction ended. */
  void afterCompletion(Consumer<State> action);
}

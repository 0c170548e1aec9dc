package io.github.cdiasync.internal.future;

import io.github.cdiasync.internal.deadlock.Waitable;
import org.jspecify.annotations.Nullable;

/** The call behind a {@link CallFuture}. */
public interface FutureOwner {
  /** Cancels the call. Its future is done when this returns. */
  void cancel(boolean interrupt);

  /** Gives the future the call's outcome, if there is one yet. Any thread may do so. */
  void completeFuture();

  /**
   * The current thread is about to block on the future.
   *
   * @param timed whether the thread gives up after some time
   * @return the work that this thread is running, whose wait the future must end afterwards
   * @throws IllegalStateException if the wait could never end
   */
  @Nullable Waitable beginWait(boolean timed);

  /** See {@link Waitable#composed}. */
  void composed();

  boolean waitsForCommit();
}

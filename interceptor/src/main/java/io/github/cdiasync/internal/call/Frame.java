package io.github.cdiasync.internal.call;

import io.github.cdiasync.internal.deadlock.Origin;
import io.github.cdiasync.internal.deadlock.Waitable;
import org.jspecify.annotations.Nullable;

/** One thread's stay in a call or a task. Only that thread touches it. */
public class Frame {
  final @Nullable Frame outer;
  private final @Nullable Waitable work;
  private @Nullable Origin origin;
  boolean handlingFailure;

  Frame(@Nullable Frame outer, @Nullable Waitable work, boolean handlingFailure) {
    this.outer = outer;
    this.work = work;
    this.handlingFailure = handlingFailure;
  }

  /** The call that the thread is running, or whose outcome it is delivering. */
  public final @Nullable Call call() {
    return work instanceof Call call ? call : null;
  }

  /** Whether a failure observer led here. A further failure is then logged, and not fired. */
  public final boolean isHandlingFailure() {
    return handlingFailure;
  }

  /** The origin of work that is made, or waited for, from here. */
  public final Origin origin() {
    if (origin == null) {
      origin = work == null ? new Origin(null) : work.newOrigin();
    }
    return origin;
  }

  final void close() {
    if (origin != null) {
      origin.close();
    }
  }
}

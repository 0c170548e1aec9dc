package io.github.cdiasync.internal.engine;

import org.jspecify.annotations.Nullable;

/** One thread's stay in a call or a task. Only that thread touches it. */
final class Frame {
  final @Nullable Frame outer;
  private final @Nullable Origin cause;
  private @Nullable Origin origin;

  final @Nullable Call call;
  final boolean isWorker;

  /** Whether a failure observer led here, in which case a further failure is not fired again. */
  boolean handlingFailure;

  Frame(
      @Nullable Frame outer,
      @Nullable Call call,
      boolean isWorker,
      @Nullable Origin cause,
      boolean handlingFailure) {
    this.outer = outer;
    this.call = call;
    this.isWorker = isWorker;
    this.cause = cause;
    this.handlingFailure = handlingFailure;
  }

  /** The origin of work that is made, or waited for, from here. */
  Origin origin() {
    if (origin == null) {
      origin = new Origin(cause);
    }
    return origin;
  }

  void close() {
    if (origin != null) {
      origin.close();
    }
  }
}

package io.github.cdiasync.extension.internal.tasks;

import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/** Hears of the steps in a submitted task's life. No method may throw. */
public interface TaskEvents {
  /** For a task without a listener. */
  TaskEvents NONE = new TaskEvents() {};

  default void submitted(Future<?> future) {}

  default void starting(Future<?> future) {}

  /** The task was cancelled, could not start, or was cut off. */
  default void aborted(Future<?> future, Throwable why) {}

  /** Said once, when the task has its outcome and is not running. */
  default void done(Future<?> future, @Nullable Throwable failure) {}
}

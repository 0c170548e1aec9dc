package io.github.cdiasync.internal.context;

/** Gives a task a request context. */
@FunctionalInterface
public interface RequestScope {
  /** Leaves the request scope as it is. */
  RequestScope NONE = (task, onCaller) -> task.run();

  /**
   * Runs the task in a fresh request context.
   *
   * @param onCaller whether this thread is still making the call, and so shares any that it has
   */
  void run(Runnable task, boolean onCaller);
}

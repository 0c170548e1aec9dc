package io.github.cdiasync.internal.context;

/** Gives a task a request context. */
@FunctionalInterface
public interface RequestScope {
  /** Leaves the request scope as it is. */
  RequestScope NONE = Runnable::run;

  /** Runs the task in a fresh request context, or in the one that this thread already has. */
  void run(Runnable task);
}

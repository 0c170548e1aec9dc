package io.github.cdiasync.internal.context;

/** Context that was captured on one thread. It may be applied any number of times, anywhere. */
@FunctionalInterface
public interface Snapshot {
  /** No context. */
  Snapshot NONE = Runnable::run;

  /** Runs the task on this thread with the context in place, and leaves the thread as it was. */
  void run(Runnable task);
}

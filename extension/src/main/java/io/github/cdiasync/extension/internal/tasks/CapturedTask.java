package io.github.cdiasync.extension.internal.tasks;

import io.github.cdiasync.internal.context.Snapshot;
import io.github.cdiasync.internal.runtime.Task;

/** What an executor reads from a task, and from its caller's thread, when it is given the task. */
record CapturedTask(String name, Snapshot context, TaskEvents events) {

  static CapturedTask of(PoolExecutor executor, Object task) {
    try {
      return new CapturedTask(
          executor.nameOf(task), executor.contextOf(task), executor.eventsOf(task));
    } catch (RuntimeException cause) {
      throw Task.refusal(executor.pool(), "its context cannot be captured: " + cause, cause);
    }
  }
}

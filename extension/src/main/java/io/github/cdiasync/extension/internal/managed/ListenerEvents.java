package io.github.cdiasync.extension.internal.managed;

import io.github.cdiasync.extension.internal.tasks.TaskEvents;
import io.github.cdiasync.internal.text.Log;
import jakarta.enterprise.concurrent.ManagedTaskListener;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/**
 * Tells a task's {@link ManagedTaskListener}, outside any transaction of the thread's. One that
 * fails does not harm the task.
 */
record ListenerEvents(ManagedTaskListener listener, ManagedPool executor, Object task)
    implements TaskEvents {

  @Override
  public void submitted(Future<?> future) {
    tell("taskSubmitted", () -> listener.taskSubmitted(future, executor, task));
  }

  @Override
  public void starting(Future<?> future) {
    tell("taskStarting", () -> listener.taskStarting(future, executor, task));
  }

  @Override
  public void aborted(Future<?> future, Throwable why) {
    tell("taskAborted", () -> listener.taskAborted(future, executor, task, why));
  }

  @Override
  public void done(Future<?> future, @Nullable Throwable failure) {
    tell("taskDone", () -> listener.taskDone(future, executor, task, failure));
  }

  private void tell(String method, Runnable notice) {
    try {
      executor.context().isolation().runOutside(notice);
    } catch (Throwable failure) {
      Log.error(listener.getClass().getName() + "." + method + " failed", failure);
    }
  }
}

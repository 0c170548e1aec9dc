package io.github.cdiasync.extension.internal.tasks;

import io.github.cdiasync.AsyncAbortedException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/** A task from {@code execute}. Its caller has no future of ours, but may have one of its own. */
final class Execution extends Submission<@Nullable Object> {
  private final Runnable task;

  Execution(PoolExecutor executor, Runnable task) {
    super(executor, task, Executors.callable(task));
    this.task = task;
  }

  @Override
  void failed(Throwable failure) {
    executor.engine().failureLog().error(describe() + " failed", failure);
    endItsFuture();
  }

  @Override
  protected void aborted(AsyncAbortedException cause, boolean started) {
    super.aborted(cause, started);
    if (cause.reason() != AsyncAbortedException.Reason.SHUTDOWN) {
      executor.engine().failureLog().error(describe() + " did not run", cause);
    }
    if (!started || !hidesItsFuture()) {
      executor.engine().runOnCallbackThread(this::endItsFuture);
    }
  }

  /** The JDK's wrappers leave their futures open when cancelled. Only running them ends those. */
  private boolean hidesItsFuture() {
    return task instanceof CompletableFuture.AsynchronousCompletionTask
        || task.getClass().getEnclosingClass() == ExecutorCompletionService.class;
  }

  private void endItsFuture() {
    if (hidesItsFuture()) {
      boolean interrupted = Thread.interrupted();
      Thread.currentThread().interrupt();
      try {
        task.run();
      } finally {
        if (!interrupted) {
          Thread.interrupted();
        }
      }
    } else if (task instanceof Future<?> own) {
      own.cancel(true);
    }
  }

  @Override
  protected boolean hasUnannouncedWaiters() {
    return true;
  }
}

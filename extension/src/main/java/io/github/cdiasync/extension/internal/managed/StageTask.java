package io.github.cdiasync.extension.internal.managed;

import static java.util.Objects.requireNonNull;

import io.github.cdiasync.AsyncAbortedException;
import io.github.cdiasync.extension.internal.tasks.PoolExecutor;
import io.github.cdiasync.internal.runtime.SubmittedTask;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * The executor of one asynchronous stage, and the job that it becomes. The JDK gives an executor no
 * way to a stage's future, so the two are introduced here. That may happen after the job has ended.
 *
 * <p>It is made with the stage, by a thread that may wait for it, and is queued by whichever thread
 * completes the stage before.
 */
final class StageTask extends SubmittedTask implements Executor {
  private final PoolExecutor executor;
  private final boolean mayBlock;
  private volatile @Nullable Runnable action;
  private volatile @Nullable CompletableFuture<?> stage;
  private volatile @Nullable AsyncAbortedException abortion;

  StageTask(PoolExecutor executor, boolean mayBlock) {
    super(executor.engine(), executor.pool());
    this.executor = executor;
    this.mayBlock = mayBlock;
  }

  void completes(CompletableFuture<?> future) {
    stage = future;
    AsyncAbortedException why = abortion;
    if (why != null) {
      future.completeExceptionally(why);
    }
  }

  @Override
  public void execute(Runnable completion) {
    action = completion;
    submit(mayBlock);
  }

  @Override
  protected void perform() {
    Runnable completion = requireNonNull(action);
    action = null;
    completion.run();
  }

  @Override
  protected void aborted(AsyncAbortedException why, boolean started) {
    abortion = why;
    CompletableFuture<?> future = stage;
    if (future != null) {
      executor.engine().runOnCallbackThread(() -> fail(future, why));
    } else {
      interrupt();
    }
  }

  /**
   * The interrupt comes after the outcome, so that the action's own failure cannot take its place,
   * and before other dependents, which may be slow: the newest dependent runs first.
   */
  @SuppressWarnings("FutureReturnValueIgnored") // Interrupting does not throw.
  private void fail(CompletableFuture<?> future, AsyncAbortedException why) {
    CompletableFuture.allOf(future).whenComplete((nothing, failure) -> interrupt());
    future.completeExceptionally(why);
  }

  @Override
  protected boolean hasUnannouncedWaiters() {
    CompletableFuture<?> future = stage;
    return future != null && future.getNumberOfDependents() > 0;
  }

  @Override
  public String toString() {
    return "a completion stage";
  }
}

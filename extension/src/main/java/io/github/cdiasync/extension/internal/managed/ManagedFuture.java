package io.github.cdiasync.extension.internal.managed;

import io.github.cdiasync.extension.internal.tasks.PoolExecutor;
import io.github.cdiasync.internal.context.InContext;
import io.github.cdiasync.internal.context.Snapshot;
import io.github.cdiasync.internal.future.ContextualFuture;
import java.lang.ref.WeakReference;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A stage that is backed by a pool of ours, as are all that depend on it. */
final class ManagedFuture<T extends @Nullable Object> extends ContextualFuture<T> {
  private final Contexts backing;

  // Both weak, so that a future which is kept holds neither its action nor the stages before it.
  private final @Nullable WeakReference<ManagedFuture<?>> source;
  private volatile @Nullable WeakReference<StageTask> task;

  ManagedFuture(Contexts backing, @Nullable ManagedFuture<?> source) {
    this.backing = backing;
    this.source = source == null ? null : new WeakReference<>(source);
  }

  static <T> ManagedFuture<T> copyOf(CompletionStage<T> stage, Contexts backing) {
    ManagedFuture<T> copy =
        new ManagedFuture<>(backing, stage instanceof ManagedFuture<T> ours ? ours : null);
    pipe(stage, copy);
    return copy;
  }

  /** Starts a chain. Unlike a dependent stage, it makes its caller wait under when-full=wait. */
  static <T extends @Nullable Object> CompletableFuture<T> supply(
      Object action, Supplier<T> supplier, Contexts backing) {
    ManagedFuture<T> future = new ManagedFuture<>(backing, null);
    Snapshot context = future.contextFor(action);
    StageTask first = new StageTask(backing.executor, true);
    future.completedBy(first);
    return future.completeAsync(
        (Supplier<T> & Contextual) InContext.supplier(context, supplier)::get, first);
  }

  private void completedBy(StageTask job) {
    task = new WeakReference<>(job);
    job.completes(this);
  }

  private @Nullable StageTask task() {
    WeakReference<StageTask> reference = task;
    return reference == null ? null : reference.get();
  }

  @Override
  protected Snapshot contextFor(Object action) {
    return Contextual.forStage(action, backing.context);
  }

  /** An executor that is passed in runs the action, and has no say in its context. */
  @Override
  protected <U> CompletableFuture<U> async(
      Executor executor, Function<Executor, CompletableFuture<U>> stage) {
    if (!(executor instanceof PoolExecutor ours)) {
      return stage.apply(executor);
    }
    StageTask job = new StageTask(ours, false);
    ManagedFuture<U> dependent = (ManagedFuture<U>) stage.apply(job);
    dependent.completedBy(job);
    return dependent;
  }

  @Override
  public <U> CompletableFuture<U> newIncompleteFuture() {
    return new ManagedFuture<>(backing, this);
  }

  @Override
  public Executor defaultExecutor() {
    return backing.executor;
  }

  /** The JDK's own would carry no context, and use the common pool. */
  @Override
  public CompletionStage<T> minimalCompletionStage() {
    return copy();
  }

  /** Frees the action's place in the queue, or interrupts it, before any dependent hears of it. */
  @Override
  @SuppressWarnings("FutureReturnValueIgnored") // Stopping does not throw.
  public boolean cancel(boolean mayInterruptIfRunning) {
    StageTask job = task();
    if (job != null && !isDone()) {
      allOf(this)
          .whenComplete(
              (nothing, failure) -> {
                if (isCancelled() && !job.skip() && mayInterruptIfRunning) {
                  job.interrupt();
                }
              });
    }
    return super.cancel(mayInterruptIfRunning);
  }

  @Override
  public T get() throws InterruptedException, ExecutionException {
    announceWait();
    return super.get();
  }

  @Override
  public T get(long timeout, TimeUnit unit)
      throws InterruptedException, ExecutionException, TimeoutException {
    if (timeout > 0) {
      announceWait();
    }
    return super.get(timeout, unit);
  }

  @Override
  public T join() {
    announceWait();
    return super.join();
  }

  private void announceWait() {
    ManagedFuture<?> stage = this;
    while (stage != null && !stage.isDone()) {
      StageTask job = stage.task();
      if (job != null) {
        job.awaited();
      }
      stage = stage.source == null ? null : stage.source.get();
    }
  }
}

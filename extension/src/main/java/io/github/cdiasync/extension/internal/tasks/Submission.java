package io.github.cdiasync.extension.internal.tasks;

import io.github.cdiasync.AsyncAbortedException;
import io.github.cdiasync.internal.context.InContext;
import io.github.cdiasync.internal.context.Snapshot;
import io.github.cdiasync.internal.pool.Pool;
import io.github.cdiasync.internal.runtime.SubmittedTask;
import io.github.cdiasync.internal.text.Log;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One task from {@code submit}, {@code invokeAll}, {@code invokeAny} or {@code execute}, and its
 * future. The first to complete {@link #outcome} decides it.
 */
class Submission<T extends @Nullable Object> extends SubmittedTask {
  final PoolExecutor executor;
  final Future<T> future = new Handle();

  private final CompletableFuture<Outcome<T>> outcome = new CompletableFuture<>();
  private final Callable<T> body;
  private final String name;
  private final Snapshot context;
  private final TaskEvents events;

  /** Whether the context is, or has been, in place. Only the worker touches it. */
  private boolean entered;

  /** Captures the caller's context. The task is the object as the application gave it. */
  Submission(PoolExecutor executor, Object task, Callable<T> body) {
    this(executor, executor.pool(), CapturedTask.of(executor, task), body);
  }

  Submission(PoolExecutor executor, Pool pool, CapturedTask task, Callable<T> body) {
    super(executor.engine(), pool);
    this.executor = executor;
    this.body = body;
    this.name = task.name();
    this.context = task.context();
    this.events = task.events();
  }

  /** The future that the application holds, and that its listener is shown. */
  Future<?> shownFuture() {
    return future;
  }

  /** Is asked on the worker. Null, or the reason why the task is not to run after all. */
  @Nullable ExecutionException reasonToSkip() {
    return null;
  }

  final Future<T> queue() {
    return queue(true);
  }

  final Future<T> queue(boolean mayBlock) {
    events.submitted(future);
    try {
      submit(mayBlock);
    } catch (RejectedExecutionException refusal) {
      abort(refusal);
      tellDone();
      throw refusal;
    }
    return future;
  }

  @Override
  protected final void perform() {
    ExecutionException skipped = reasonToSkip();
    if (skipped == null) {
      runBody();
    } else {
      abortWith(skipped);
    }
    holdOffInterrupts();
    tellDone();
  }

  private void runBody() {
    events.starting(shownFuture());
    try {
      if (!outcome.isDone()) {
        outcome.complete(
            new Outcome<>(InContext.call(context, this::callIsolated), null, Kind.RAN));
      }
    } catch (Throwable failure) {
      if (entered ? outcome.complete(new Outcome<>(null, failure, Kind.RAN)) : abort(failure)) {
        failed(failure);
      } else {
        failedTooLate(failure);
      }
    }
  }

  private T callIsolated() {
    entered = true;
    return InContext.call(executor.context().isolation()::runOutside, this::callBody);
  }

  private T callBody() throws Exception {
    try {
      return body.call();
    } finally {
      holdOffInterrupts();
    }
  }

  /** The future has the failure, and its holder can read it there. */
  void failed(Throwable failure) {
    Log.debug(describe() + " failed", failure);
  }

  private boolean abort(Throwable cause) {
    return abortWith(executor.abortion(cause));
  }

  private boolean abortWith(ExecutionException why) {
    boolean won = outcome.complete(new Outcome<>(null, why, Kind.ABORTED));
    if (won) {
      events.aborted(shownFuture(), why);
    }
    return won;
  }

  @Override
  protected void aborted(AsyncAbortedException cause, boolean started) {
    ExecutionException why = executor.sharedAbortion(cause);
    boolean won = outcome.complete(new Outcome<>(null, why, Kind.ABORTED));
    interrupt();
    if (events != TaskEvents.NONE) {
      executor
          .engine()
          .runOnCallbackThread(
              () -> {
                if (won) {
                  events.aborted(shownFuture(), why);
                }
                if (!started) {
                  tellDone();
                }
              });
    }
  }

  /** Is called once, when the task has its outcome and is not running. */
  void tellDone() {
    events.done(shownFuture(), outcome().failure);
  }

  /** How the task ended. It must have ended. */
  final Outcome<T> outcome() {
    return outcome.join();
  }

  /** Tells of the outcome as soon as there is one. The listener must not be a user's code. */
  @SuppressWarnings("FutureReturnValueIgnored") // The outcome is always a value.
  final void whenEnded(Consumer<Outcome<T>> listener) {
    outcome.thenAccept(listener);
  }

  @Override
  protected boolean hasUnannouncedWaiters() {
    return false;
  }

  @Override
  public final String toString() {
    return name;
  }

  enum Kind {
    RAN,
    CANCELLED,
    ABORTED
  }

  /** How a task ended. */
  record Outcome<T extends @Nullable Object>(
      @Nullable T value, @Nullable Throwable failure, Kind kind) {

    @SuppressWarnings("NullAway") // The value is the task's own.
    T report() throws ExecutionException {
      if (failure == null) {
        return value;
      }
      if (kind == Kind.CANCELLED) {
        throw (CancellationException) failure;
      }
      throw kind == Kind.ABORTED ? (ExecutionException) failure : new ExecutionException(failure);
    }
  }

  private final class Handle implements Future<T> {
    @Override
    public boolean cancel(boolean mayInterruptIfRunning) {
      if (outcome.isDone()) {
        return false;
      }
      CancellationException why = new CancellationException(describe() + " was cancelled");
      if (!outcome.complete(new Outcome<>(null, why, Kind.CANCELLED))) {
        return false;
      }
      boolean skipped = skip();
      if (mayInterruptIfRunning) {
        interrupt();
      }
      events.aborted(shownFuture(), why);
      if (skipped) {
        tellDone();
      }
      return true;
    }

    @Override
    public boolean isCancelled() {
      return outcome.isDone() && outcome.join().kind == Kind.CANCELLED;
    }

    @Override
    public boolean isDone() {
      return outcome.isDone();
    }

    @Override
    public T get() throws InterruptedException, ExecutionException {
      awaited();
      return outcome.get().report();
    }

    @Override
    public T get(long timeout, TimeUnit unit)
        throws InterruptedException, ExecutionException, TimeoutException {
      if (timeout > 0) {
        awaited();
      }
      return outcome.get(timeout, unit).report();
    }

    @Override
    public String toString() {
      return "The future of " + name;
    }
  }
}

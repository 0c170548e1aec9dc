package io.github.cdiasync.extension.internal.managed;

import io.github.cdiasync.extension.internal.tasks.PoolExecutor;
import io.github.cdiasync.internal.call.Conventions;
import io.github.cdiasync.internal.call.Invocation;
import io.github.cdiasync.internal.context.Snapshot;
import io.github.cdiasync.internal.future.ContextualFuture;
import io.github.cdiasync.internal.future.ProvisionalFuture;
import io.github.cdiasync.internal.future.Results;
import io.github.cdiasync.internal.stages.Repeats;
import io.github.cdiasync.internal.text.Log;
import jakarta.enterprise.concurrent.Asynchronous;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What Concurrency's {@link Asynchronous} adds to a call: the method can reach its caller's future,
 * and the stages of that future carry the executor's context.
 *
 * @param ownTransaction whether the method has a transaction, whose commit may yet fail after the
 *     method has completed that future
 * @param repeats the stage for its {@code runAt}, if it has one
 */
record AsynchronousConventions(
    Supplier<Executor> executor, boolean ownTransaction, @Nullable Repeats repeats)
    implements Conventions {

  @Override
  public @Nullable Object proceed(Invocation method, @Nullable CompletableFuture<?> callers)
      throws Throwable {
    if (repeats != null) {
      return repeats.run(result -> proceedWith(result, method));
    }
    if (callers == null) {
      return proceedWithoutCaller(method);
    }
    if (!ownTransaction) {
      return proceedWith(callers, method);
    }
    ProvisionalFuture<?> provisional = ProvisionalFuture.of(callers);
    return provisional.confirm(proceedWith(provisional, method));
  }

  /** Nobody holds the future of a void method, so a failure that is put there would vanish. */
  private static @Nullable Object proceedWithoutCaller(Invocation method) throws Throwable {
    CompletableFuture<?> future = new CompletableFuture<>();
    Object returned = proceedWith(future, method);
    Throwable failure = Results.failureOf(future);
    if (failure != null) {
      throw failure;
    }
    ContextualFuture.relay(
        future,
        (value, late) -> {
          if (late != null) {
            Log.error("A void method failed its Asynchronous.Result after it had returned", late);
          }
        });
    return returned;
  }

  private static @Nullable Object proceedWith(CompletableFuture<?> result, Invocation method)
      throws Throwable {
    CompletableFuture<?> outer = current();
    Asynchronous.Result.setFuture(result);
    try {
      return method.proceed();
    } finally {
      Asynchronous.Result.setFuture(outer);
    }
  }

  @Override
  public @Nullable Throwable reportedFailure() {
    return Results.failureOf(current());
  }

  /** There is one if an executor runs this call inside another. */
  private static @Nullable CompletableFuture<?> current() {
    try {
      return Asynchronous.Result.getFuture();
    } catch (IllegalStateException none) {
      return null;
    }
  }

  @Override
  public Snapshot contextFor(Object action) {
    return executor.get() instanceof PoolExecutor ours
        ? Contextual.forStage(action, ours.context())
        : Snapshot.NONE;
  }
}

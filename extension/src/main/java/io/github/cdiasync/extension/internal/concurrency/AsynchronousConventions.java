package io.github.cdiasync.extension.internal.concurrency;

import io.github.cdiasync.extension.internal.tasks.PoolExecutor;
import io.github.cdiasync.internal.context.Snapshot;
import io.github.cdiasync.internal.engine.Conventions;
import io.github.cdiasync.internal.engine.Invocation;
import io.github.cdiasync.internal.engine.Results;
import jakarta.enterprise.concurrent.Asynchronous;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What Concurrency's {@link Asynchronous} adds to a call: the method can reach its caller's future,
 * and the stages of that future carry the executor's context.
 */
record AsynchronousConventions(Supplier<Executor> executor) implements Conventions {

  @Override
  public @Nullable Object proceed(Invocation method, @Nullable CompletableFuture<?> callers)
      throws Throwable {
    CompletableFuture<?> future = callers == null ? new CompletableFuture<>() : callers;
    CompletableFuture<?> outer = current();
    Asynchronous.Result.setFuture(future);
    try {
      Object returned = method.proceed();
      // Nobody holds the future of a void method, so a failure that is put there would vanish.
      Throwable failure = callers == null ? Results.failureOf(future) : null;
      if (failure != null) {
        throw failure;
      }
      return returned;
    } finally {
      Asynchronous.Result.setFuture(outer);
    }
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

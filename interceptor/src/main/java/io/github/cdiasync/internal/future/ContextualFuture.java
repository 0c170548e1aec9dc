package io.github.cdiasync.internal.future;

import static io.github.cdiasync.internal.context.InContext.biConsumer;
import static io.github.cdiasync.internal.context.InContext.biFunction;
import static io.github.cdiasync.internal.context.InContext.consumer;
import static io.github.cdiasync.internal.context.InContext.function;
import static io.github.cdiasync.internal.context.InContext.runnable;
import static io.github.cdiasync.internal.context.InContext.supplier;
import static java.util.Objects.requireNonNull;

import io.github.cdiasync.internal.context.Snapshot;
import io.github.cdiasync.internal.jvm.OutOfMemory;
import io.github.cdiasync.internal.text.Log;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A future whose actions run in the context of the code that chained them. The JDK has no single
 * place through which actions pass, so every method that takes one is overridden, all alike.
 */
public abstract class ContextualFuture<T extends @Nullable Object> extends CompletableFuture<T> {

  /** Captures the context for an action that is being chained. */
  protected abstract Snapshot contextFor(Object action);

  /** Makes an asynchronous stage. A subclass may give it a stand-in for the executor. */
  protected <U> CompletableFuture<U> async(
      Executor executor, Function<Executor, CompletableFuture<U>> stage) {
    return stage.apply(executor);
  }

  /** Tells the library of a stage's outcome, past any context, which might fail to be applied. */
  @SuppressWarnings("FutureReturnValueIgnored") // The listener deals with both results.
  public static <V> void relay(
      CompletionStage<V> stage, BiConsumer<? super V, Throwable> listener) {
    // Not whenComplete, which would wrap each failure for a stage that nobody reads.
    BiFunction<V, Throwable, @Nullable Void> action =
        (value, failure) -> {
          try {
            OutOfMemory.retry(listener, value, failure);
          } catch (Throwable unseen) {
            Log.error("The outcome of a stage could not be passed on", unseen);
          }
          return null;
        };
    if (stage instanceof ContextualFuture<V> contextual) {
      contextual.handleWithoutContext(action);
    } else {
      stage.handle(action);
    }
  }

  /** Gives a future the outcome of a stage, now or when there is one. */
  public static <V> void pipe(CompletionStage<V> from, CompletableFuture<V> to) {
    relay(
        from,
        (value, failure) -> {
          if (failure == null) {
            to.complete(value);
          } else {
            to.completeExceptionally(failure);
          }
        });
  }

  protected final <U> CompletableFuture<U> handleWithoutContext(
      BiFunction<? super T, Throwable, ? extends U> action) {
    return super.handle(action);
  }

  private Snapshot capture(Object action) {
    return contextFor(requireNonNull(action, "action"));
  }

  @Override
  public CompletableFuture<T> completeAsync(Supplier<? extends T> action) {
    return completeAsync(action, defaultExecutor());
  }

  @Override
  public CompletableFuture<T> completeAsync(Supplier<? extends T> action, Executor executor) {
    return async(executor, on -> super.completeAsync(supplier(capture(action), action), on));
  }

  @Override
  public <U> CompletableFuture<U> thenApply(Function<? super T, ? extends U> action) {
    return super.thenApply(function(capture(action), action));
  }

  @Override
  public <U> CompletableFuture<U> thenApplyAsync(Function<? super T, ? extends U> action) {
    return thenApplyAsync(action, defaultExecutor());
  }

  @Override
  public <U> CompletableFuture<U> thenApplyAsync(
      Function<? super T, ? extends U> action, Executor executor) {
    return async(executor, on -> super.thenApplyAsync(function(capture(action), action), on));
  }

  @Override
  public CompletableFuture<Void> thenAccept(Consumer<? super T> action) {
    return super.thenAccept(consumer(capture(action), action));
  }

  @Override
  public CompletableFuture<Void> thenAcceptAsync(Consumer<? super T> action) {
    return thenAcceptAsync(action, defaultExecutor());
  }

  @Override
  public CompletableFuture<Void> thenAcceptAsync(Consumer<? super T> action, Executor executor) {
    return async(executor, on -> super.thenAcceptAsync(consumer(capture(action), action), on));
  }

  @Override
  public CompletableFuture<Void> thenRun(Runnable action) {
    return super.thenRun(runnable(capture(action), action));
  }

  @Override
  public CompletableFuture<Void> thenRunAsync(Runnable action) {
    return thenRunAsync(action, defaultExecutor());
  }

  @Override
  public CompletableFuture<Void> thenRunAsync(Runnable action, Executor executor) {
    return async(executor, on -> super.thenRunAsync(runnable(capture(action), action), on));
  }

  @Override
  public <U, V> CompletableFuture<V> thenCombine(
      CompletionStage<? extends U> other, BiFunction<? super T, ? super U, ? extends V> action) {
    return super.thenCombine(other, biFunction(capture(action), action));
  }

  @Override
  public <U, V> CompletableFuture<V> thenCombineAsync(
      CompletionStage<? extends U> other, BiFunction<? super T, ? super U, ? extends V> action) {
    return thenCombineAsync(other, action, defaultExecutor());
  }

  @Override
  public <U, V> CompletableFuture<V> thenCombineAsync(
      CompletionStage<? extends U> other,
      BiFunction<? super T, ? super U, ? extends V> action,
      Executor executor) {
    return async(
        executor, on -> super.thenCombineAsync(other, biFunction(capture(action), action), on));
  }

  @Override
  public <U> CompletableFuture<Void> thenAcceptBoth(
      CompletionStage<? extends U> other, BiConsumer<? super T, ? super U> action) {
    return super.thenAcceptBoth(other, biConsumer(capture(action), action));
  }

  @Override
  public <U> CompletableFuture<Void> thenAcceptBothAsync(
      CompletionStage<? extends U> other, BiConsumer<? super T, ? super U> action) {
    return thenAcceptBothAsync(other, action, defaultExecutor());
  }

  @Override
  public <U> CompletableFuture<Void> thenAcceptBothAsync(
      CompletionStage<? extends U> other,
      BiConsumer<? super T, ? super U> action,
      Executor executor) {
    return async(
        executor, on -> super.thenAcceptBothAsync(other, biConsumer(capture(action), action), on));
  }

  @Override
  public CompletableFuture<Void> runAfterBoth(CompletionStage<?> other, Runnable action) {
    return super.runAfterBoth(other, runnable(capture(action), action));
  }

  @Override
  public CompletableFuture<Void> runAfterBothAsync(CompletionStage<?> other, Runnable action) {
    return runAfterBothAsync(other, action, defaultExecutor());
  }

  @Override
  public CompletableFuture<Void> runAfterBothAsync(
      CompletionStage<?> other, Runnable action, Executor executor) {
    return async(
        executor, on -> super.runAfterBothAsync(other, runnable(capture(action), action), on));
  }

  @Override
  public <U> CompletableFuture<U> applyToEither(
      CompletionStage<? extends T> other, Function<? super T, U> action) {
    return super.applyToEither(other, function(capture(action), action));
  }

  @Override
  public <U> CompletableFuture<U> applyToEitherAsync(
      CompletionStage<? extends T> other, Function<? super T, U> action) {
    return applyToEitherAsync(other, action, defaultExecutor());
  }

  @Override
  public <U> CompletableFuture<U> applyToEitherAsync(
      CompletionStage<? extends T> other, Function<? super T, U> action, Executor executor) {
    return async(
        executor, on -> super.applyToEitherAsync(other, function(capture(action), action), on));
  }

  @Override
  public CompletableFuture<Void> acceptEither(
      CompletionStage<? extends T> other, Consumer<? super T> action) {
    return super.acceptEither(other, consumer(capture(action), action));
  }

  @Override
  public CompletableFuture<Void> acceptEitherAsync(
      CompletionStage<? extends T> other, Consumer<? super T> action) {
    return acceptEitherAsync(other, action, defaultExecutor());
  }

  @Override
  public CompletableFuture<Void> acceptEitherAsync(
      CompletionStage<? extends T> other, Consumer<? super T> action, Executor executor) {
    return async(
        executor, on -> super.acceptEitherAsync(other, consumer(capture(action), action), on));
  }

  @Override
  public CompletableFuture<Void> runAfterEither(CompletionStage<?> other, Runnable action) {
    return super.runAfterEither(other, runnable(capture(action), action));
  }

  @Override
  public CompletableFuture<Void> runAfterEitherAsync(CompletionStage<?> other, Runnable action) {
    return runAfterEitherAsync(other, action, defaultExecutor());
  }

  @Override
  public CompletableFuture<Void> runAfterEitherAsync(
      CompletionStage<?> other, Runnable action, Executor executor) {
    return async(
        executor, on -> super.runAfterEitherAsync(other, runnable(capture(action), action), on));
  }

  @Override
  public <U> CompletableFuture<U> thenCompose(
      Function<? super T, ? extends CompletionStage<U>> action) {
    return super.thenCompose(function(capture(action), action));
  }

  @Override
  public <U> CompletableFuture<U> thenComposeAsync(
      Function<? super T, ? extends CompletionStage<U>> action) {
    return thenComposeAsync(action, defaultExecutor());
  }

  @Override
  public <U> CompletableFuture<U> thenComposeAsync(
      Function<? super T, ? extends CompletionStage<U>> action, Executor executor) {
    return async(executor, on -> super.thenComposeAsync(function(capture(action), action), on));
  }

  @Override
  public CompletableFuture<T> whenComplete(BiConsumer<? super T, ? super Throwable> action) {
    return super.whenComplete(biConsumer(capture(action), action));
  }

  @Override
  public CompletableFuture<T> whenCompleteAsync(BiConsumer<? super T, ? super Throwable> action) {
    return whenCompleteAsync(action, defaultExecutor());
  }

  @Override
  public CompletableFuture<T> whenCompleteAsync(
      BiConsumer<? super T, ? super Throwable> action, Executor executor) {
    return async(executor, on -> super.whenCompleteAsync(biConsumer(capture(action), action), on));
  }

  @Override
  public <U> CompletableFuture<U> handle(BiFunction<? super T, Throwable, ? extends U> action) {
    return super.handle(biFunction(capture(action), action));
  }

  @Override
  public <U> CompletableFuture<U> handleAsync(
      BiFunction<? super T, Throwable, ? extends U> action) {
    return handleAsync(action, defaultExecutor());
  }

  @Override
  public <U> CompletableFuture<U> handleAsync(
      BiFunction<? super T, Throwable, ? extends U> action, Executor executor) {
    return async(executor, on -> super.handleAsync(biFunction(capture(action), action), on));
  }

  @Override
  public CompletableFuture<T> exceptionally(Function<Throwable, ? extends T> action) {
    return super.exceptionally(function(capture(action), action));
  }

  @Override
  public CompletableFuture<T> exceptionallyAsync(Function<Throwable, ? extends T> action) {
    return exceptionallyAsync(action, defaultExecutor());
  }

  @Override
  public CompletableFuture<T> exceptionallyAsync(
      Function<Throwable, ? extends T> action, Executor executor) {
    return async(executor, on -> super.exceptionallyAsync(function(capture(action), action), on));
  }

  @Override
  public CompletableFuture<T> exceptionallyCompose(
      Function<Throwable, ? extends CompletionStage<T>> action) {
    return super.exceptionallyCompose(function(capture(action), action));
  }

  @Override
  public CompletableFuture<T> exceptionallyComposeAsync(
      Function<Throwable, ? extends CompletionStage<T>> action) {
    return exceptionallyComposeAsync(action, defaultExecutor());
  }

  @Override
  public CompletableFuture<T> exceptionallyComposeAsync(
      Function<Throwable, ? extends CompletionStage<T>> action, Executor executor) {
    return async(
        executor, on -> super.exceptionallyComposeAsync(function(capture(action), action), on));
  }
}

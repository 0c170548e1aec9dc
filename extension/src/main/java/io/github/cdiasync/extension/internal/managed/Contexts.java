package io.github.cdiasync.extension.internal.managed;

import static java.util.Objects.requireNonNull;

import io.github.cdiasync.extension.internal.tasks.PoolContext;
import io.github.cdiasync.extension.internal.tasks.PoolExecutor;
import io.github.cdiasync.internal.context.InContext;
import io.github.cdiasync.internal.context.Snapshot;
import jakarta.enterprise.concurrent.ContextService;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.concurrent.Flow;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Our {@link ContextService}: a choice of context, and the executor for asynchronous stages. */
final class Contexts implements ContextService {
  final PoolContext context;
  final PoolExecutor executor;

  Contexts(PoolContext context, PoolExecutor executor) {
    this.context = context;
    this.executor = executor;
  }

  private Snapshot capture(Object action) {
    Contextual.requirePlain(action);
    return context.forTask(Map.of());
  }

  @Override
  public <R> Callable<R> contextualCallable(Callable<R> action) {
    Snapshot captured = capture(action);
    return (Callable<R> & Contextual) () -> InContext.call(captured, action::call);
  }

  @Override
  public <T, U> BiConsumer<T, U> contextualConsumer(BiConsumer<T, U> action) {
    return (BiConsumer<T, U> & Contextual) InContext.biConsumer(capture(action), action)::accept;
  }

  @Override
  public <T> Consumer<T> contextualConsumer(Consumer<T> action) {
    return (Consumer<T> & Contextual) InContext.consumer(capture(action), action)::accept;
  }

  @Override
  public <T, U, R> BiFunction<T, U, R> contextualFunction(BiFunction<T, U, R> action) {
    return (BiFunction<T, U, R> & Contextual) InContext.biFunction(capture(action), action)::apply;
  }

  @Override
  public <T, R> Function<T, R> contextualFunction(Function<T, R> action) {
    return (Function<T, R> & Contextual) InContext.function(capture(action), action)::apply;
  }

  @Override
  public Runnable contextualRunnable(Runnable action) {
    return (Runnable & Contextual) InContext.runnable(capture(action), action)::run;
  }

  @Override
  public <R> Supplier<R> contextualSupplier(Supplier<R> action) {
    return (Supplier<R> & Contextual) InContext.supplier(capture(action), action)::get;
  }

  /** Implements the method that Concurrency 3.1 added. */
  @SuppressWarnings("MissingOverride")
  public <T> Flow.Subscriber<T> contextualSubscriber(Flow.Subscriber<T> subscriber) {
    return new ContextualSubscriber<>(context.forTask(Map.of()), requireNonNull(subscriber));
  }

  /** Implements the method that Concurrency 3.1 added. */
  @SuppressWarnings("MissingOverride")
  public <T, R> Flow.Processor<T, R> contextualProcessor(Flow.Processor<T, R> processor) {
    return new ContextualSubscriber.Processor<>(
        context.forTask(Map.of()), requireNonNull(processor));
  }

  @Override
  public <T> T createContextualProxy(T instance, Class<T> type) {
    return createContextualProxy(instance, null, type);
  }

  @Override
  public Object createContextualProxy(Object instance, Class<?>... interfaces) {
    return ContextualProxy.create(instance, null, interfaces, context);
  }

  @Override
  public <T> T createContextualProxy(
      T instance, @Nullable Map<String, String> properties, Class<T> type) {
    Object proxy = ContextualProxy.create(instance, properties, new Class<?>[] {type}, context);
    return type.cast(proxy);
  }

  @Override
  public Object createContextualProxy(
      Object instance, @Nullable Map<String, String> properties, Class<?>... interfaces) {
    return ContextualProxy.create(instance, properties, interfaces, context);
  }

  @Override
  public @Nullable Map<String, String> getExecutionProperties(Object proxy) {
    Map<String, String> properties =
        ContextualProxy.behind(proxy)
            .orElseThrow(
                () -> new IllegalArgumentException("That is not a result of createContextualProxy"))
            .properties();
    return properties == null ? null : new HashMap<>(properties);
  }

  @Override
  public Executor currentContextExecutor() {
    Snapshot captured = context.forTask(Map.of());
    return task -> InContext.runnable(captured, Contextual.requirePlain(task)).run();
  }

  @Override
  public <T> CompletableFuture<T> withContextCapture(CompletableFuture<T> stage) {
    return ManagedFuture.copyOf(stage, this);
  }

  @Override
  public <T> CompletionStage<T> withContextCapture(CompletionStage<T> stage) {
    return ManagedFuture.copyOf(stage, this);
  }
}

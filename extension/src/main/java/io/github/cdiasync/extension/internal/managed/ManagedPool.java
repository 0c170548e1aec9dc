package io.github.cdiasync.extension.internal.managed;

import static java.util.Objects.requireNonNull;

import io.github.cdiasync.extension.internal.tasks.PoolContext;
import io.github.cdiasync.extension.internal.tasks.PoolExecutor;
import io.github.cdiasync.extension.internal.tasks.TaskEvents;
import io.github.cdiasync.extension.internal.tasks.Workers;
import io.github.cdiasync.internal.context.Snapshot;
import io.github.cdiasync.internal.text.Names;
import jakarta.enterprise.concurrent.AbortedException;
import jakarta.enterprise.concurrent.ContextService;
import jakarta.enterprise.concurrent.ManagedExecutorService;
import jakarta.enterprise.concurrent.ManagedTask;
import jakarta.enterprise.concurrent.ManagedTaskListener;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.function.Supplier;

/** A pool of ours as a {@link ManagedExecutorService}. */
class ManagedPool extends PoolExecutor implements ManagedExecutorService {
  static final List<Class<?>> TYPES =
      List.of(Executor.class, ExecutorService.class, ManagedExecutorService.class);

  private static final long serialVersionUID = 1L;

  private final transient Contexts contexts;

  ManagedPool(Workers workers, PoolContext context) {
    super(workers, context);
    this.contexts = new Contexts(context, this);
  }

  static Map<String, String> propertiesOf(Object task) {
    Map<String, String> given =
        task instanceof ManagedTask managed ? managed.getExecutionProperties() : null;
    return given == null ? Map.of() : Collections.unmodifiableMap(new HashMap<>(given));
  }

  @Override
  protected String nameOf(Object task) {
    String identity = propertiesOf(task).get(ManagedTask.IDENTITY_NAME);
    return identity == null ? super.nameOf(task) : "the task " + Names.quote(identity);
  }

  @Override
  protected Snapshot contextOf(Object task) {
    return Contextual.is(task) ? Snapshot.NONE : context().forTask(propertiesOf(task));
  }

  @Override
  protected TaskEvents eventsOf(Object task) {
    ManagedTaskListener listener =
        task instanceof ManagedTask managed ? managed.getManagedTaskListener() : null;
    return listener == null ? TaskEvents.NONE : new ListenerEvents(listener, this, task);
  }

  @Override
  protected ExecutionException abortion(Throwable cause) {
    return new AbortedException(cause);
  }

  @Override
  public ContextService getContextService() {
    return contexts;
  }

  @Override
  public <U> CompletableFuture<U> newIncompleteFuture() {
    return new ManagedFuture<>(contexts, null);
  }

  @Override
  public <U> CompletableFuture<U> completedFuture(U value) {
    CompletableFuture<U> future = newIncompleteFuture();
    future.complete(value);
    return future;
  }

  @Override
  public <U> CompletionStage<U> completedStage(U value) {
    return completedFuture(value);
  }

  @Override
  public <U> CompletableFuture<U> failedFuture(Throwable failure) {
    CompletableFuture<U> future = newIncompleteFuture();
    future.completeExceptionally(failure);
    return future;
  }

  @Override
  public <U> CompletionStage<U> failedStage(Throwable failure) {
    return failedFuture(failure);
  }

  @Override
  public <T> CompletableFuture<T> copy(CompletableFuture<T> stage) {
    return contexts.withContextCapture(stage);
  }

  @Override
  public <T> CompletionStage<T> copy(CompletionStage<T> stage) {
    return contexts.withContextCapture(stage);
  }

  @Override
  public CompletableFuture<Void> runAsync(Runnable action) {
    return ManagedFuture.supply(
        requireNonNull(action, "action"),
        () -> {
          action.run();
          return null;
        },
        contexts);
  }

  @Override
  public <U> CompletableFuture<U> supplyAsync(Supplier<U> action) {
    return ManagedFuture.supply(requireNonNull(action, "action"), action, contexts);
  }
}

package io.github.cdiasync.internal.context;

import io.github.cdiasync.AsyncCall;
import io.github.cdiasync.AsyncTaskDecorator;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The layers around a call's body, outermost first: what the executor carries, no transaction, the
 * class loader, the MDC, the request context, the decorators.
 *
 * @param carried captures what a managed executor would, where it cannot do so itself
 * @param loaders picks the worker's context class loader, given the caller's
 * @param logging captures the MDC
 * @param decorators supplies the decorators, outermost first
 */
public record CallContext(
    Supplier<Snapshot> carried,
    TransactionIsolation transactions,
    UnaryOperator<@Nullable ClassLoader> loaders,
    Supplier<Snapshot> logging,
    RequestScope requestScope,
    Supplier<List<AsyncTaskDecorator>> decorators) {

  /** Carries the class loader and nothing else. */
  public static final CallContext PLAIN =
      new CallContext(
          () -> Snapshot.NONE,
          TransactionIsolation.NONE,
          loader -> loader,
          () -> Snapshot.NONE,
          RequestScope.NONE,
          List::of);

  /** The same layers on an executor that carries something else. */
  public CallContext carrying(Supplier<Snapshot> other) {
    return new CallContext(other, transactions, loaders, logging, requestScope, decorators);
  }

  public boolean hasDecorators() {
    return !decorators.get().isEmpty();
  }

  /** Wraps a call's body. Whatever a decorator throws reaches the caller. */
  public Runnable decorate(AsyncCall call, Runnable body) {
    Runnable task = body;
    List<AsyncTaskDecorator> all = decorators.get();
    for (int i = all.size() - 1; i >= 0; i--) {
      AsyncTaskDecorator decorator = all.get(i);
      task = decorator.decorate(call, task);
      if (task == null) {
        throw new IllegalStateException(
            decorator.getClass().getName()
                + " returned null for "
                + call
                + ". Return the task, wrapped or as it is.");
      }
    }
    return task;
  }

  /** The context of a caller that has the given class loader and nothing else. */
  public CapturedContext bare(@Nullable ClassLoader loader) {
    return new CapturedContext(this, Snapshot.NONE, loader, Snapshot.NONE);
  }

  /** Captures the caller's context, which is the usual one wherever that will do. */
  public CapturedContext capture(CapturedContext usual) {
    ClassLoader loader = loaders.apply(Thread.currentThread().getContextClassLoader());
    Snapshot managed = carried.get();
    Snapshot mdc = logging.get();
    return usual.isOf(managed, loader, mdc)
        ? usual
        : new CapturedContext(this, managed, loader, mdc);
  }
}

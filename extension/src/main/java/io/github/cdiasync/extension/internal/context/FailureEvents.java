package io.github.cdiasync.extension.internal.context;

import io.github.cdiasync.AsyncFailure;
import io.github.cdiasync.internal.engine.FailureObservers;
import jakarta.enterprise.event.Event;
import jakarta.enterprise.event.NotificationOptions;
import jakarta.enterprise.inject.spi.BeanManager;
import jakarta.enterprise.inject.spi.ObserverMethod;
import java.util.List;

/**
 * Fires {@link AsyncFailure}. Asynchronous observers run on the reporting thread too, after the
 * others: there they have the call's context, and the call stays in flight until they are done.
 */
public final class FailureEvents implements FailureObservers {
  private static final NotificationOptions HERE = NotificationOptions.ofExecutor(Runnable::run);

  private final BeanManager beanManager;
  private final Event<AsyncFailure> event;
  private final CallRequestContext requestContext;

  public FailureEvents(BeanManager beanManager, CallRequestContext requestContext) {
    this.beanManager = beanManager;
    this.event = beanManager.getEvent().select(AsyncFailure.class);
    this.requestContext = requestContext;
  }

  @Override
  public void notifySynchronous(AsyncFailure failure) {
    event.fire(failure);
  }

  @Override
  public void notifyAsynchronous(AsyncFailure failure) {
    List<ObserverMethod<? super AsyncFailure>> observers =
        beanManager.resolveObserverMethods(failure).stream()
            .filter(ObserverMethod::isAsync)
            .toList();
    if (observers.isEmpty()) {
      return;
    }
    // The container opens a request context for asynchronous observers, whatever the thread has.
    if (requestContext.isAnotherActive()) {
      observers.forEach(observer -> observer.notify(failure));
    } else {
      event.fireAsync(failure, HERE).toCompletableFuture().join();
    }
  }
}

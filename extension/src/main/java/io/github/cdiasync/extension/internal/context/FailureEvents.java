package io.github.cdiasync.extension.internal.context;

import io.github.cdiasync.AsyncFailure;
import io.github.cdiasync.internal.call.FailureObservers;
import jakarta.enterprise.event.Event;
import jakarta.enterprise.event.NotificationOptions;
import jakarta.enterprise.inject.Any;
import jakarta.enterprise.inject.Default;
import jakarta.enterprise.inject.spi.BeanManager;
import jakarta.enterprise.inject.spi.EventContext;
import jakarta.enterprise.inject.spi.EventMetadata;
import jakarta.enterprise.inject.spi.InjectionPoint;
import jakarta.enterprise.inject.spi.ObserverMethod;
import java.lang.annotation.Annotation;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletionException;
import org.jspecify.annotations.Nullable;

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
      notifyEach(observers, failure);
    } else {
      requestContext.giveWay();
      event.fireAsync(failure, HERE).toCompletableFuture().join();
    }
  }

  /** As in {@code fireAsync}, one observer's exception keeps the event from no other. */
  private static void notifyEach(
      List<ObserverMethod<? super AsyncFailure>> observers, AsyncFailure failure) {
    List<Throwable> thrown = new ArrayList<>();
    for (ObserverMethod<? super AsyncFailure> observer : observers) {
      try {
        notifyOne(observer, failure);
      } catch (Throwable fromObserver) {
        thrown.add(fromObserver);
      }
    }
    if (!thrown.isEmpty()) {
      CompletionException all = new CompletionException(thrown.size() == 1 ? thrown.get(0) : null);
      thrown.forEach(all::addSuppressed);
      throw all;
    }
  }

  /** An observer that an extension has made may ignore {@code notify(Object)}. */
  private static <T> void notifyOne(ObserverMethod<T> observer, T event) {
    observer.notify(new Notice<>(event));
  }

  private record Notice<T>(T event) implements EventContext<T>, EventMetadata {
    @Override
    public T getEvent() {
      return event;
    }

    @Override
    public EventMetadata getMetadata() {
      return this;
    }

    @Override
    public Set<Annotation> getQualifiers() {
      return Set.of(Any.Literal.INSTANCE, Default.Literal.INSTANCE);
    }

    @Override
    public @Nullable InjectionPoint getInjectionPoint() {
      return null;
    }

    @Override
    public Type getType() {
      return AsyncFailure.class;
    }
  }
}

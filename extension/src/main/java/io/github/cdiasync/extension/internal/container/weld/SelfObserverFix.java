package io.github.cdiasync.extension.internal.container.weld;

import io.github.cdiasync.extension.internal.selfcalls.woven.Reentry;
import io.github.cdiasync.extension.internal.support.Lazy;
import jakarta.enterprise.event.ObserverException;
import jakarta.enterprise.event.Reception;
import jakarta.enterprise.event.TransactionPhase;
import jakarta.enterprise.inject.spi.Bean;
import jakarta.enterprise.inject.spi.BeanManager;
import jakarta.enterprise.inject.spi.EventContext;
import jakarta.enterprise.inject.spi.ObserverMethod;
import jakarta.enterprise.inject.spi.ProcessObserverMethod;
import java.lang.annotation.Annotation;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Type;
import java.util.Set;

/**
 * Keeps an observer method asynchronous for an event that its own bean fires. Weld notifies the
 * instance without a client proxy, and so takes that for a call on {@code this}.
 */
final class SelfObserverFix<T> implements ObserverMethod<T> {
  private static final MethodHandle NOTIFY_IN_CONTEXT = notifyHandle(EventContext.class);
  private static final MethodHandle NOTIFY = notifyHandle(Object.class);

  private final ObserverMethod<T> observer;
  private final Lazy<Reentry> reentry;

  private SelfObserverFix(ObserverMethod<T> observer, BeanManager beanManager) {
    this.observer = observer;
    this.reentry = new Lazy<>("the way into an observer", () -> Reentry.in(beanManager));
  }

  /** Not with a configurator, which would wrap a refusal in an {@code ObserverException}. */
  static <T> void apply(ProcessObserverMethod<T, ?> event, BeanManager beanManager) {
    event.setObserverMethod(new SelfObserverFix<>(event.getObserverMethod(), beanManager));
  }

  @Override
  public void notify(EventContext<T> context) {
    pass(NOTIFY_IN_CONTEXT, context);
  }

  @Override
  public void notify(T event) {
    pass(NOTIFY, event);
  }

  private void pass(MethodHandle notify, Object argument) {
    try {
      reentry.get().pass(notify, new Object[] {observer, argument});
    } catch (RuntimeException | Error unchecked) {
      throw unchecked;
    } catch (Throwable checked) {
      throw new ObserverException(checked);
    }
  }

  @Override
  public Class<?> getBeanClass() {
    return observer.getBeanClass();
  }

  @Override
  public Bean<?> getDeclaringBean() {
    return observer.getDeclaringBean();
  }

  @Override
  public Type getObservedType() {
    return observer.getObservedType();
  }

  @Override
  public Set<Annotation> getObservedQualifiers() {
    return observer.getObservedQualifiers();
  }

  @Override
  public Reception getReception() {
    return observer.getReception();
  }

  @Override
  public TransactionPhase getTransactionPhase() {
    return observer.getTransactionPhase();
  }

  @Override
  public int getPriority() {
    return observer.getPriority();
  }

  @Override
  public boolean isAsync() {
    return observer.isAsync();
  }

  private static MethodHandle notifyHandle(Class<?> parameter) {
    try {
      return MethodHandles.publicLookup()
          .findVirtual(ObserverMethod.class, "notify", MethodType.methodType(void.class, parameter))
          .asType(MethodType.genericMethodType(2))
          .asSpreader(Object[].class, 2);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("ObserverMethod.notify", e);
    }
  }
}

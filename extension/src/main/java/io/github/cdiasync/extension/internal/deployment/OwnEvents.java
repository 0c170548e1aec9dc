package io.github.cdiasync.extension.internal.deployment;

import io.github.cdiasync.extension.internal.selfcalls.woven.Reentry;
import io.github.cdiasync.extension.internal.support.Lazy;
import jakarta.enterprise.inject.spi.BeanManager;
import jakarta.enterprise.inject.spi.EventContext;
import jakarta.enterprise.inject.spi.ObserverMethod;
import jakarta.enterprise.inject.spi.ProcessObserverMethod;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;

/**
 * Keeps an observer method asynchronous for an event that its own bean fires. Weld notifies the
 * instance without a client proxy, and so takes that for a call on {@code this}.
 */
final class OwnEvents {
  private static final MethodHandle NOTIFY = notifyHandle();

  private OwnEvents() {}

  static <T> void mend(ProcessObserverMethod<T, ?> event, BeanManager beanManager) {
    ObserverMethod<T> observer = event.getObserverMethod();
    Lazy<Reentry> reentry = new Lazy<>("the way into an observer", () -> Reentry.in(beanManager));
    event
        .configureObserverMethod()
        .notifyWith(
            context -> {
              try {
                reentry.get().pass(NOTIFY, new Object[] {observer, context});
              } catch (RuntimeException | Error unchecked) {
                throw unchecked;
              } catch (Throwable checked) {
                throw new jakarta.enterprise.event.ObserverException(checked);
              }
            });
  }

  private static MethodHandle notifyHandle() {
    try {
      return MethodHandles.publicLookup()
          .findVirtual(
              ObserverMethod.class, "notify", MethodType.methodType(void.class, EventContext.class))
          .asType(MethodType.genericMethodType(2))
          .asSpreader(Object[].class, 2);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("ObserverMethod.notify", e);
    }
  }
}

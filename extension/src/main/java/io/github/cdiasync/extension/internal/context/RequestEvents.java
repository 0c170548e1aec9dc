package io.github.cdiasync.extension.internal.context;

import io.github.cdiasync.internal.text.Log;
import jakarta.enterprise.context.BeforeDestroyed;
import jakarta.enterprise.context.Destroyed;
import jakarta.enterprise.context.Initialized;
import jakarta.enterprise.event.Event;
import jakarta.enterprise.inject.spi.BeanManager;
import java.lang.annotation.Annotation;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The three events of a request context's life. */
final class RequestEvents {
  private static final Object PAYLOAD = new Object();

  private final Event<Object> initialized;
  private final Event<Object> beforeDestroyed;
  private final Event<Object> destroyed;

  private RequestEvents(Event<Object> events) {
    initialized = events.select(Initialized.Literal.REQUEST);
    beforeDestroyed = events.select(BeforeDestroyed.Literal.REQUEST);
    destroyed = events.select(Destroyed.Literal.REQUEST);
  }

  /** Null if nobody observes any of them. */
  static @Nullable RequestEvents ifObserved(BeanManager beanManager) {
    boolean observed =
        Stream.<Annotation>of(
                Initialized.Literal.REQUEST,
                BeforeDestroyed.Literal.REQUEST,
                Destroyed.Literal.REQUEST)
            .anyMatch(moment -> !beanManager.resolveObserverMethods(PAYLOAD, moment).isEmpty());
    return observed ? new RequestEvents(beanManager.getEvent()) : null;
  }

  void initialized() {
    initialized.fire(PAYLOAD);
  }

  void beforeDestroyed() {
    fireAtTheEnd(beforeDestroyed);
  }

  void destroyed() {
    fireAtTheEnd(destroyed);
  }

  /** The body has run by now, so a failure here is not the call's. */
  private static void fireAtTheEnd(Event<Object> event) {
    try {
      event.fire(PAYLOAD);
    } catch (RuntimeException failure) {
      Log.error("An observer of the end of a call's request context failed", failure);
    }
  }
}

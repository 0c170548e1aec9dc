package io.github.cdiasync.jms.internal.node;

import io.github.cdiasync.jms.Durable;
import jakarta.enterprise.event.Startup;
import jakarta.enterprise.inject.spi.AfterBeanDiscovery;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;

/**
 * Waits for the application's own observers of {@code Startup}, so that a backlog meets an
 * application that is ready.
 *
 * <p>A server fires that event module by module, and an observer hears only the module of the class
 * in whose name it was added. In an EAR on WildFly, one added for a WAR's class hears nothing, so
 * the start of the EAR's own libraries has to do.
 */
final class Readiness {
  private final Set<Class<?>> starting = ConcurrentHashMap.newKeySet();
  private final AtomicBoolean announced = new AtomicBoolean();
  private final Runnable ready;

  private Readiness(Runnable ready) {
    this.ready = ready;
  }

  /** Adds the observers that run {@code ready} once; with no bean class, none. */
  static void await(
      AfterBeanDiscovery discovery,
      List<Class<?>> beanClasses,
      BooleanSupplier warsAreSilent,
      Runnable ready) {
    if (beanClasses.isEmpty()) {
      return;
    }
    Readiness readiness = new Readiness(ready);
    readiness.starting.addAll(beanClasses);
    beanClasses.forEach(type -> observe(discovery, type, () -> readiness.moduleStarted(type)));
    observe(
        discovery,
        Durable.class,
        () -> {
          if (warsAreSilent.getAsBoolean()) {
            readiness.announce();
          }
        });
  }

  private static void observe(AfterBeanDiscovery discovery, Class<?> type, Runnable observer) {
    discovery
        .<Startup>addObserverMethod()
        .beanClass(type)
        .observedType(Startup.class)
        .priority(Integer.MAX_VALUE)
        .notifyWith(event -> observer.run());
  }

  private void moduleStarted(Class<?> type) {
    starting.remove(type);
    if (starting.isEmpty()) {
      announce();
    }
  }

  private void announce() {
    if (announced.compareAndSet(false, true)) {
      ready.run();
    }
  }
}

package io.github.cdiasync.extension.internal.support;

import jakarta.enterprise.context.BeforeDestroyed;
import jakarta.enterprise.context.Initialized;
import jakarta.enterprise.inject.spi.AfterBeanDiscovery;
import java.util.function.Consumer;

/**
 * Adds observers of the application scope. An extension must not declare them as methods: one
 * observer of {@code Object} there makes the container fire every event for every bean.
 */
public final class ApplicationEvents {
  private ApplicationEvents() {}

  /** Runs first when the owner's module starts, since a batch may do all its work at that event. */
  public static void beforeStart(
      AfterBeanDiscovery discovery, Class<?> owner, Consumer<Object> action) {
    discovery
        .addObserverMethod()
        .beanClass(owner)
        .observedType(Object.class)
        .qualifiers(Initialized.Literal.APPLICATION)
        .priority(Integer.MIN_VALUE)
        .notifyWith(event -> action.accept(event.getEvent()));
  }

  /** Runs last when it stops, so that the application's own observers can still make calls. */
  public static void afterStop(AfterBeanDiscovery discovery, Class<?> owner, Runnable action) {
    discovery
        .addObserverMethod()
        .beanClass(owner)
        .observedType(Object.class)
        .qualifiers(BeforeDestroyed.Literal.APPLICATION)
        .priority(Integer.MAX_VALUE)
        .notifyWith(event -> action.run());
  }
}

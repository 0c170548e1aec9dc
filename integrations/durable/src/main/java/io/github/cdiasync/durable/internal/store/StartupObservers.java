package io.github.cdiasync.durable.internal.store;

import io.github.cdiasync.extension.internal.support.Additions;
import jakarta.enterprise.event.Startup;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;

/**
 * Runs an action once, after the application's own observers of {@code Startup}. Calls that waited
 * in the store then meet an application that is ready.
 *
 * <p>A server fires that event module by module, and an observer hears only the module of the class
 * in whose name it was added. In an EAR on WildFly, one added for a WAR's class hears nothing.
 * There the action runs when the EAR's libraries have started.
 */
final class StartupObservers {
  private final Set<Class<?>> starting = ConcurrentHashMap.newKeySet();
  private final AtomicBoolean done = new AtomicBoolean();
  private final Additions additions;
  private final Runnable action;

  StartupObservers(Additions additions, Runnable action) {
    this.additions = additions;
    this.action = action;
  }

  /** Runs the action when the modules of all these classes have started. */
  void afterAll(List<Class<?>> beanClasses) {
    starting.addAll(beanClasses);
    beanClasses.forEach(type -> after(type, () -> starting.remove(type) && starting.isEmpty()));
  }

  /** Runs the action when the module of this class has started, if the condition holds then. */
  void after(Class<?> type, BooleanSupplier condition) {
    additions.observer(
        type,
        Startup.class,
        Set.of(),
        Integer.MAX_VALUE,
        event -> {
          if (condition.getAsBoolean() && done.compareAndSet(false, true)) {
            action.run();
          }
        });
  }
}

package io.github.cdiasync.extension.internal.container.weld;

import io.github.cdiasync.internal.text.Log;
import io.github.cdiasync.internal.time.Pause;
import jakarta.enterprise.inject.spi.BeanManager;
import java.util.Optional;
import java.util.concurrent.TimeUnit;

/**
 * Weld runs the observer methods of all extensions under one monitor, and holds it too while it
 * announces that a WAR stops. A drain that kept it would block each call that fires an event which
 * an extension observes. No standard API reaches that monitor.
 */
final class WeldLock {
  private WeldLock() {}

  /** A pause that lets go of the monitor, if this thread holds it. */
  static Pause releasingPause(BeanManager beanManager) {
    return find(beanManager)
        .filter(Thread::holdsLock)
        .<Pause>map(monitor -> nanos -> TimeUnit.NANOSECONDS.timedWait(monitor, nanos))
        .orElse(Pause.SLEEP);
  }

  private static Optional<Object> find(BeanManager beanManager) {
    try {
      Object manager = beanManager.getClass().getMethod("unwrap").invoke(beanManager);
      return Optional.ofNullable(
          Class.forName("org.jboss.weld.Container", false, manager.getClass().getClassLoader())
              .getMethod("instance", manager.getClass())
              .invoke(null, manager));
    } catch (ReflectiveOperationException | RuntimeException anotherContainer) {
      Log.debug("Weld's lock was not found, so the drain cannot release it", anotherContainer);
      return Optional.empty();
    }
  }
}

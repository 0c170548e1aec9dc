package io.github.cdiasync.extension.internal.container;

import io.github.cdiasync.internal.context.InContext;
import io.github.cdiasync.internal.context.Snapshot;
import io.github.cdiasync.internal.text.Log;
import java.lang.reflect.Method;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Until all {@code @Startup} singletons have started, WildFly lets only their own threads into an
 * EJB. A singleton that waits for a call would wait for ever. So the worker gets the thread-local
 * frame that marks those threads, as it does in WildFly's own asynchronous calls.
 */
record WildFlyStartup(Method current, Method restore) {
  /** Returns what captures a thread's frame. Only warns if WildFly differs. */
  static Supplier<Snapshot> find(ClassLoader application) {
    try {
      Class<?> countdown =
          WildFly.module(application, "org.jboss.as.ee")
              .loadClass("org.jboss.as.ee.component.deployers.StartupCountdown");
      Method current = countdown.getMethod("current");
      return new WildFlyStartup(current, countdown.getMethod("restore", current.getReturnType()))
          ::capture;
    } catch (ReflectiveOperationException changed) {
      Log.warn(
          "On this version of WildFly, calls of session beans may not run until all @Startup"
              + " singletons have started. Do not wait for one in their @PostConstruct.",
          changed);
      return () -> Snapshot.NONE;
    }
  }

  private Snapshot capture() {
    Object callers = frame();
    return callers == null ? Snapshot.NONE : task -> runIn(callers, task);
  }

  private void runIn(Object callers, Runnable task) {
    Object workers = frame();
    setFrame(callers);
    try {
      task.run();
    } finally {
      setFrame(workers);
    }
  }

  private @Nullable Object frame() {
    return InContext.<@Nullable Object>call(Snapshot.NONE, () -> current.invoke(null));
  }

  private void setFrame(@Nullable Object frame) {
    InContext.<@Nullable Object>call(Snapshot.NONE, () -> restore.invoke(null, frame));
  }
}

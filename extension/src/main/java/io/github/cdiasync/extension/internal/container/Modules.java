package io.github.cdiasync.extension.internal.container;

import io.github.cdiasync.extension.internal.support.Additions;
import io.github.cdiasync.extension.internal.support.Reflection;
import java.security.CodeSource;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;

/**
 * Follows the modules that hold asynchronous beans as they start and stop.
 *
 * <p>A server announces the application scope module by module, and an extension hears only the
 * module that its jar is counted to. On Payara that is not the WAR: it starts before the WAR has
 * its JNDI names, and stops after they are gone. An observer that is added in the name of a bean
 * class hears that class's module.
 */
public final class Modules {
  private final Set<Class<?>> starting = ConcurrentHashMap.newKeySet();
  private final Set<Class<?>> inRunningWars = ConcurrentHashMap.newKeySet();
  private final Runnable allStarted;
  private final Runnable lastWarStopping;

  private Modules(Runnable allStarted, Runnable lastWarStopping) {
    this.allStarted = allStarted;
    this.lastWarStopping = lastWarStopping;
  }

  /**
   * Adds the observers.
   *
   * @param allStarted runs before the last module's own observers of its start
   * @param lastWarStopping runs after the last WAR's own observers of its stop; never, if no WAR
   *     holds one of the classes
   */
  public static void follow(
      Additions additions,
      Collection<Class<?>> beanClasses,
      Runnable allStarted,
      Runnable lastWarStopping) {
    Modules modules = new Modules(allStarted, lastWarStopping);
    Map<Object, Class<?>> oneForEachArchive =
        beanClasses.stream()
            .collect(Collectors.toMap(Modules::archiveOf, type -> type, (first, next) -> first));
    oneForEachArchive.values().forEach(type -> modules.observe(additions, type));
  }

  private static Object archiveOf(Class<?> type) {
    CodeSource source = type.getProtectionDomain().getCodeSource();
    String location = source == null ? "" : String.valueOf(source.getLocation());
    return List.of(System.identityHashCode(type.getClassLoader()), location);
  }

  private void observe(Additions additions, Class<?> type) {
    starting.add(type);
    additions.beforeStart(type, payload -> started(type, payload));
    additions.afterStop(type, () -> stopping(type));
  }

  private void started(Class<?> type, Object payload) {
    if (Reflection.isA(payload.getClass(), "jakarta.servlet.ServletContext")) {
      inRunningWars.add(type);
    }
    if (starting.remove(type) && starting.isEmpty()) {
      allStarted.run();
    }
  }

  private void stopping(Class<?> type) {
    if (inRunningWars.remove(type) && inRunningWars.isEmpty()) {
      lastWarStopping.run();
    }
  }
}

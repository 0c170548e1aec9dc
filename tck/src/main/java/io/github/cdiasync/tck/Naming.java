package io.github.cdiasync.tck;

import java.lang.reflect.Proxy;
import java.util.Hashtable;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import javax.naming.Context;
import javax.naming.NameNotFoundException;
import javax.naming.spi.InitialContextFactory;

/**
 * JNDI in memory. A thread sees the names of the application whose class loader it has, once that
 * has started: cdi-async would take the default names for the sign of a server.
 */
public final class Naming implements InitialContextFactory {
  private static final List<Application> RUNNING = new CopyOnWriteArrayList<>();

  static void bind(Application application) {
    RUNNING.add(application);
  }

  static void unbind(Application application) {
    RUNNING.remove(application);
  }

  static Optional<Application> current() {
    ClassLoader loader = Thread.currentThread().getContextClassLoader();
    return RUNNING.stream().filter(application -> application.loader == loader).findFirst();
  }

  @Override
  public Context getInitialContext(Hashtable<?, ?> environment) {
    return (Context)
        Proxy.newProxyInstance(
            Naming.class.getClassLoader(),
            new Class<?>[] {Context.class},
            (proxy, method, arguments) ->
                switch (method.getName()) {
                  case "lookup" -> lookUp(arguments[0].toString());
                  case "close" -> null;
                  default -> throw new UnsupportedOperationException(method.getName());
                });
  }

  private static Object lookUp(String name) throws NameNotFoundException {
    return current()
        .flatMap(application -> application.lookUp(name).or(() -> entry(name)))
        .orElseThrow(() -> new NameNotFoundException(name));
  }

  /** Without a server a program is one application, so the archives of a test share these. */
  private static Optional<String> entry(String name) {
    return RUNNING.stream()
        .flatMap(application -> Optional.ofNullable(application.entries.get(name)).stream())
        .findFirst();
  }
}

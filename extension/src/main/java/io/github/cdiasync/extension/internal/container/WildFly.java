package io.github.cdiasync.extension.internal.container;

import io.github.cdiasync.extension.internal.support.Jndi;
import io.github.cdiasync.internal.context.Snapshot;
import java.lang.reflect.Method;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** WildFly, and the products built from it. */
final class WildFly extends Server {
  private static final String EXECUTORS = "java:jboss/ee/concurrency/executor/";
  static final String DEFAULT_EXECUTOR = EXECUTORS + "default";

  private @Nullable Supplier<Snapshot> startup;

  /** The default executor may have another name, but a server that has one has transactions. */
  static boolean isPresent() {
    return Jndi.first(Object.class, DEFAULT_EXECUTOR, "java:jboss/TransactionManager").isPresent();
  }

  /** The class loader of one of the server's modules, which applications do not see. */
  static ClassLoader module(ClassLoader application, String name)
      throws ReflectiveOperationException {
    Class<?> module = application.getClass().getMethod("getModule").getReturnType();
    Method bootLoader = module.getMethod("getBootModuleLoader");
    Object loaded =
        bootLoader
            .getReturnType()
            .getMethod("loadModule", String.class)
            .invoke(bootLoader.invoke(null), name);
    return (ClassLoader) module.getMethod("getClassLoader").invoke(loaded);
  }

  @Override
  public List<String> jndiNamesFor(String executorName) {
    return List.of(EXECUTORS + executorName, "concurrent/" + executorName);
  }

  @Override
  public boolean owns(String className) {
    return className.startsWith("org.jboss.as.")
        || className.startsWith("org.jboss.invocation.")
        || className.startsWith("org.wildfly.");
  }

  @Override
  public List<String> ejbDescriptors() {
    return List.of("jboss-ejb3.xml", "ejb-jar.xml");
  }

  /** That of the default configuration. An application cannot ask for the real one. */
  @Override
  public int statelessPoolSize() {
    return 16 * Runtime.getRuntime().availableProcessors();
  }

  /** Looks only once, so that a warning does not repeat for each method. */
  @Override
  public synchronized Supplier<Snapshot> ejbStartup(Class<?> beanClass) {
    if (startup == null) {
      startup = WildFlyStartup.find(beanClass.getClassLoader());
    }
    return startup;
  }

  @Override
  public Runnable beforeEjbsStop(Class<?> beanClass, Runnable action) {
    return WildFlyStopService.install(beanClass.getClassLoader(), action);
  }

  @Override
  public boolean deniesUnprotectedMethods() {
    return true;
  }
}

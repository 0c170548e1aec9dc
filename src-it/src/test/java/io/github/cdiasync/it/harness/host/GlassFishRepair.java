package io.github.cdiasync.it.harness.host;

import jakarta.servlet.ServletContextEvent;
import jakarta.servlet.ServletContextListener;
import jakarta.servlet.annotation.WebListener;
import java.lang.reflect.Field;
import java.lang.reflect.Proxy;
import java.util.Set;

/** Takes two races out of GlassFish 7.0.25, which would fail tests at random. */
@WebListener
public class GlassFishRepair implements ServletContextListener {
  @Override
  public void contextInitialized(ServletContextEvent event) {
    try {
      hideRecordedDeployments();
      loadOneClassAtATime();
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("This version of GlassFish may need no repair", e);
    }
  }

  /**
   * Before each task the executors search the configuration for the application, and lose the task
   * if a deployment is just being recorded there. With this they find nothing there, and ask the
   * registry of running applications, as they do before the deployment is recorded.
   */
  private static void hideRecordedDeployments() throws ReflectiveOperationException {
    Class<?> type = Class.forName("org.glassfish.concurrent.runtime.ConcurrentRuntime");
    Object runtime =
        Class.forName("org.glassfish.internal.api.Globals")
            .getMethod("get", Class.class)
            .invoke(null, type);
    Field configuration = type.getDeclaredField("applications");
    configuration.setAccessible(true);
    configuration.set(
        runtime,
        Proxy.newProxyInstance(
            type.getClassLoader(),
            new Class<?>[] {configuration.getType()},
            (self, method, arguments) -> null));
  }

  /**
   * Two threads that load the first classes of a package from a WAR may both define the package,
   * and one then fails. With this, the loader of each later WAR has one lock for all its classes.
   */
  private static void loadOneClassAtATime() throws ReflectiveOperationException {
    Field parallel =
        Class.forName("java.lang.ClassLoader$ParallelLoaders").getDeclaredField("loaderTypes");
    parallel.setAccessible(true);
    if (!((Set<?>) parallel.get(null)).remove(GlassFishRepair.class.getClassLoader().getClass())) {
      throw new LinkageError("This version of GlassFish loads one class at a time already");
    }
  }
}

package io.github.cdiasync.it.harness.host;

import jakarta.servlet.ServletContextEvent;
import jakarta.servlet.ServletContextListener;
import jakarta.servlet.annotation.WebListener;
import java.lang.reflect.Field;
import java.lang.reflect.Proxy;

/**
 * Takes a race out of GlassFish 7.0.25, which would fail tests at random. Before each task its
 * executors search the configuration for the application, and lose the task if a deployment is just
 * being recorded there. With this they find nothing there, and ask the registry of running
 * applications, as they do before the deployment is recorded.
 */
@WebListener
public class GlassFishRepair implements ServletContextListener {
  @Override
  public void contextInitialized(ServletContextEvent event) {
    try {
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
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("This version of GlassFish may need no repair", e);
    }
  }
}

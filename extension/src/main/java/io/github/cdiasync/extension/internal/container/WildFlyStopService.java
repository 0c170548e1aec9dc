package io.github.cdiasync.extension.internal.container;

import io.github.cdiasync.internal.text.Log;
import java.lang.reflect.Proxy;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Hears that an EAR or an EJB jar is about to stop. WildFly stops its modules all at once, and no
 * standard event comes before that. But it stops a service before those that it requires, so this
 * one requires the whole deployment. The server's service API is used by reflection.
 */
final class WildFlyStopService {
  private static final String API = "org.jboss.msc.service.";
  private static final Pattern MODULE =
      Pattern.compile("deployment\\.(.+?\\.ear|.+\\.jar)(\\..+)?");

  private final ClassLoader server;

  private WildFlyStopService(ClassLoader application) throws ReflectiveOperationException {
    server = WildFly.module(application, "org.jboss.as.server");
  }

  /**
   * Returns what removes the service. Does nothing for a WAR, and only warns if WildFly differs.
   */
  static Runnable install(ClassLoader application, Runnable stopping) {
    Matcher name = MODULE.matcher(String.valueOf(application.getName()));
    try {
      if (name.matches()) {
        return new WildFlyStopService(application).install(name.group(1), stopping);
      }
    } catch (ReflectiveOperationException | RuntimeException changed) {
      Log.warn(
          "This version of WildFly cannot be asked to drain calls before it stops the EJBs, so"
              + " calls of session beans may fail at undeployment. Set initialize-in-order in"
              + " application.xml, with a WAR last.",
          changed);
    }
    return () -> {};
  }

  private Runnable install(String deployment, Runnable stopping)
      throws ReflectiveOperationException {
    Class<?> serviceType = server.loadClass("org.jboss.msc.Service");
    Object service =
        Proxy.newProxyInstance(
            server,
            new Class<?>[] {serviceType},
            (self, method, arguments) -> {
              if (method.getName().equals("stop")) {
                stopping.run();
              }
              return method.getDeclaringClass() == Object.class
                  ? method.invoke(this, arguments)
                  : null;
            });
    Class<?> nameType = server.loadClass(API + "ServiceName");
    String[] parts = {"jboss", "deployment", "unit", deployment, "deploymentCompleteService"};
    Object required = nameType.getMethod("of", String[].class).invoke(null, (Object) parts);
    Object container =
        server
            .loadClass("org.jboss.as.server.CurrentServiceContainer")
            .getMethod("getServiceContainer")
            .invoke(null);
    Object builder =
        server.loadClass(API + "ServiceTarget").getMethod("addService").invoke(container);
    Class<?> builderType = server.loadClass(API + "ServiceBuilder");
    builderType.getMethod("requires", nameType).invoke(builder, required);
    builderType.getMethod("setInstance", serviceType).invoke(builder, service);
    Object controller = builderType.getMethod("install").invoke(builder);
    return () -> remove(controller);
  }

  private void remove(Object controller) {
    try {
      Class<?> mode = server.loadClass(API + "ServiceController$Mode");
      server
          .loadClass(API + "ServiceController")
          .getMethod("setMode", mode)
          .invoke(controller, mode.getField("REMOVE").get(null));
    } catch (ReflectiveOperationException changed) {
      Log.warn("The service that drains calls could not be removed from WildFly", changed);
    }
  }
}

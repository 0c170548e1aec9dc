package io.github.cdiasync.extension.internal.web;

import io.github.cdiasync.extension.internal.rest.UnmanagedResources;
import jakarta.servlet.Registration;
import jakarta.servlet.ServletContainerInitializer;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletContextEvent;
import jakarta.servlet.ServletContextListener;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Shows the deployment a WAR's servlets and filters. The servlet container finds this class as a
 * service.
 */
public final class ServletCheck implements ServletContainerInitializer {
  /** For the service loader. */
  public ServletCheck() {}

  @Override
  public void onStartup(@Nullable Set<Class<?>> classes, ServletContext context) {
    // CDI may not have started yet, and a listener that is added here may not read these.
    List<String> names =
        Stream.<Registration>concat(
                context.getServletRegistrations().values().stream(),
                context.getFilterRegistrations().values().stream())
            .flatMap(registration -> Stream.ofNullable(registration.getClassName()))
            .distinct()
            .toList();
    context.addListener(new Listener(names));
  }

  private record Listener(List<String> names) implements ServletContextListener {
    @Override
    public void contextInitialized(ServletContextEvent event) {
      UnmanagedResources.current().ifPresent(deployment -> names.forEach(deployment::checkServlet));
    }
  }
}

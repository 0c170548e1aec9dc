package io.github.cdiasync.console.internal;

import io.github.cdiasync.extension.internal.admin.Operations;
import io.github.cdiasync.internal.text.Log;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.event.Startup;
import jakarta.servlet.GenericServlet;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * The console for a runtime that adds servlets before the settings are known, as Quarkus does. The
 * adapter of such a runtime makes this class a bean.
 */
public final class LateConsole extends GenericServlet {
  private static final long serialVersionUID = 1L;

  private transient volatile @Nullable ConsoleServlet console;

  void start(@Observes Startup event, Operations operations) {
    Access access = Access.of(operations.settings());
    if (access.roles().length == 0) {
      Log.info(ConsoleInitializer.OFF);
      return;
    }
    ConsoleServlet started = new ConsoleServlet(operations, access);
    started.init();
    console = started;
    Log.info("The console is at " + ConsoleInitializer.PATH + "/ under the application's path");
  }

  /** It is too late for a constraint, so this asks for the login. The console checks the role. */
  @Override
  public void service(ServletRequest request, ServletResponse anyResponse)
      throws IOException, ServletException {
    HttpServletResponse response = (HttpServletResponse) anyResponse;
    ConsoleServlet started = console;
    if (started == null) {
      response.sendError(HttpServletResponse.SC_NOT_FOUND);
    } else if (((HttpServletRequest) request).authenticate(response)) {
      started.service(request, response);
    }
  }
}

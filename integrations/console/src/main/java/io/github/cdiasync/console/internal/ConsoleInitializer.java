package io.github.cdiasync.console.internal;

import io.github.cdiasync.extension.internal.admin.Operations;
import io.github.cdiasync.internal.text.Log;
import jakarta.enterprise.inject.Instance;
import jakarta.enterprise.inject.spi.CDI;
import jakarta.servlet.HttpConstraintElement;
import jakarta.servlet.ServletContainerInitializer;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletRegistration;
import jakarta.servlet.ServletSecurityElement;
import jakarta.servlet.annotation.ServletSecurity.TransportGuarantee;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Adds the console to a WAR, if a role is set. The servlet container finds this class as a service.
 */
public final class ConsoleInitializer implements ServletContainerInitializer {
  static final String PATH = "/cdi-async";
  static final String OFF = "The console is off. To switch it on, set cdi-async.console.role.";
  private static final String NAME = "cdi-async-console";

  @Override
  public void onStartup(@Nullable Set<Class<?>> classes, ServletContext context) {
    Operations operations;
    Access access;
    try {
      Instance<LateConsole> late = CDI.current().select(LateConsole.class);
      if (late.isResolvable()) {
        context.addServlet(NAME, late.get()).addMapping(PATH + "/*");
        return;
      }
      operations = CDI.current().select(Operations.class).get();
      access = Access.of(operations.settings());
    } catch (RuntimeException notRunning) {
      Log.warn(
          "The console is off, since cdi-async does not run in this WAR. It needs a CDI bean.",
          notRunning);
      return;
    }
    String[] roles = access.roles();
    if (roles.length == 0) {
      Log.info(OFF);
      return;
    }
    context.declareRoles(roles);
    ServletRegistration.Dynamic servlet =
        context.addServlet(NAME, new ConsoleServlet(operations, access));
    servlet.setLoadOnStartup(1);
    if (servlet.addMapping(PATH + "/*").isEmpty()) {
      servlet.setServletSecurity(
          new ServletSecurityElement(new HttpConstraintElement(TransportGuarantee.NONE, roles)));
      Log.info("The console is at " + context.getContextPath() + PATH + "/");
    } else {
      Log.warn("The console is off, since another servlet has the path " + PATH + "/*");
    }
  }
}

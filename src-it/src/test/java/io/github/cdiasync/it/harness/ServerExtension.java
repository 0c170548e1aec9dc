package io.github.cdiasync.it.harness;

import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolver;

/** Hands the {@link Server} to tests, and tidies up between them. */
final class ServerExtension implements ParameterResolver, BeforeEachCallback, AfterEachCallback {
  @Override
  public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
    return parameter.getParameter().getType() == Server.class;
  }

  @Override
  public Object resolveParameter(ParameterContext parameter, ExtensionContext context) {
    return Session.of(context).server();
  }

  @Override
  public void beforeEach(ExtensionContext context) throws Exception {
    Session session = Session.of(context);
    if (!context.getRequiredTestClass().isAnnotationPresent(InContainer.class)) {
      session.dropSharedApp();
    }
    Journal.clear();
  }

  @Override
  public void afterEach(ExtensionContext context) throws Exception {
    Session.of(context).undeployLeftovers();
  }
}

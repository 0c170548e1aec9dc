package io.github.cdiasync.junit.internal;

import org.jboss.weld.environment.se.Weld;
import org.jboss.weld.junit5.WeldInitiator;
import org.jboss.weld.junit5.WeldJunitEnricher;
import org.junit.jupiter.api.extension.ExtensionContext;

/** Joins the container that weld-junit5 sets up for a test with no {@code @WeldSetup} field. */
public final class AsyncEnricher implements WeldJunitEnricher {
  @Override
  public void enrich(
      Object test, ExtensionContext context, Weld weld, WeldInitiator.Builder builder) {
    Containers.join(weld, context);
  }
}

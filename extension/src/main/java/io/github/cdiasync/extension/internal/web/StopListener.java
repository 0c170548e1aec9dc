package io.github.cdiasync.extension.internal.web;

import io.github.cdiasync.internal.text.Log;
import jakarta.enterprise.inject.Instance;
import jakarta.enterprise.inject.spi.CDI;
import jakarta.servlet.ServletContainerInitializer;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletContextEvent;
import jakarta.servlet.ServletContextListener;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Drains the calls while EJBs still work: Payara stops those before it fires any CDI event. The
 * servlet container finds this class as a service.
 */
public final class StopListener implements ServletContainerInitializer, ServletContextListener {
  private volatile @Nullable Runnable stopping;

  /** For the service loader. */
  public StopListener() {}

  @Override
  public void onStartup(@Nullable Set<Class<?>> classes, ServletContext context) {
    context.addListener(new StopListener());
  }

  @Override
  public void contextInitialized(ServletContextEvent event) {
    try {
      Instance<WebModules> modules = CDI.current().select(WebModules.class);
      stopping = modules.isResolvable() ? modules.get().started() : null;
    } catch (RuntimeException | LinkageError notRunning) {
      Log.debug("The WAR's stop is not followed, since cdi-async is not running", notRunning);
    }
  }

  @Override
  public void contextDestroyed(ServletContextEvent event) {
    Runnable action = stopping;
    if (action != null) {
      action.run();
    }
  }
}

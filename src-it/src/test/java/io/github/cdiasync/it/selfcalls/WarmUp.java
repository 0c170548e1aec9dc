package io.github.cdiasync.it.selfcalls;

import static io.github.cdiasync.it.harness.Feature.SERVLETS;

import io.github.cdiasync.Async;
import io.github.cdiasync.it.harness.Needs;
import jakarta.enterprise.inject.Vetoed;
import jakarta.servlet.ServletContextEvent;
import jakarta.servlet.ServletContextListener;
import jakarta.servlet.annotation.WebListener;

/** Is no bean, so only the server tells CDI of it. */
@Vetoed
@WebListener
@Needs(SERVLETS)
public class WarmUp implements ServletContextListener {
  @Async
  @Override
  public void contextInitialized(ServletContextEvent event) {}
}

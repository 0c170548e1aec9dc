package io.github.cdiasync.extension.internal.web;

import java.util.concurrent.atomic.AtomicInteger;

/** Counts the application's running WARs. It is a bean only if session beans need the drain. */
public class WebModules {
  private final AtomicInteger running = new AtomicInteger();
  private final Runnable lastStopping;

  public WebModules(Runnable lastStopping) {
    this.lastStopping = lastStopping;
  }

  /** For the client proxy. */
  protected WebModules() {
    this(() -> {});
  }

  /** Notes that a WAR has started, and returns what to run when it stops. */
  public Runnable started() {
    running.incrementAndGet();
    return () -> {
      if (running.decrementAndGet() == 0) {
        lastStopping.run();
      }
    };
  }
}

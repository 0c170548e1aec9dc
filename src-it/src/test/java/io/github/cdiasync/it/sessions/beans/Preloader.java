package io.github.cdiasync.it.sessions.beans;

import static java.util.concurrent.TimeUnit.MINUTES;

import jakarta.annotation.PostConstruct;
import jakarta.ejb.EJB;
import jakarta.ejb.Singleton;
import jakarta.ejb.Startup;

/** A singleton that waits, while it starts, for a call that makes another. */
@Singleton
@Startup
public class Preloader {
  @EJB Orders orders;

  private Object loaded;

  @PostConstruct
  void start() {
    try {
      loaded = orders.run(() -> orders.supports(() -> "loaded")).get(2, MINUTES);
    } catch (Exception failure) {
      loaded = failure;
    }
  }

  public Object loaded() {
    return loaded;
  }
}

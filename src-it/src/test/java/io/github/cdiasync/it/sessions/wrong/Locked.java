package io.github.cdiasync.it.sessions.wrong;

import io.github.cdiasync.Async;
import jakarta.ejb.Singleton;

/** Has the default write lock. */
@Singleton
public class Locked {
  @Async
  public void send() {}
}

package io.github.cdiasync.it.sessions.wrong;

import io.github.cdiasync.Async;
import jakarta.ejb.Asynchronous;
import jakarta.ejb.Stateless;

/** Is asynchronous in its container. */
@Stateless
@Asynchronous
public class AllAsynchronous {
  @Async
  public void send() {}
}

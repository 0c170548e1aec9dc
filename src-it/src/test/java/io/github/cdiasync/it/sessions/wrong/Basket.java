package io.github.cdiasync.it.sessions.wrong;

import io.github.cdiasync.Async;
import jakarta.ejb.Stateful;

/** Has state. */
@Stateful
public class Basket {
  @Async
  public void send() {}
}

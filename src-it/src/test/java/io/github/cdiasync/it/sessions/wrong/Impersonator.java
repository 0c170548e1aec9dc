package io.github.cdiasync.it.sessions.wrong;

import io.github.cdiasync.Async;
import jakarta.annotation.security.RunAs;
import jakarta.ejb.Stateless;

/** Runs as a role. */
@Stateless
@RunAs("staff")
public class Impersonator {
  @Async
  public void send() {}
}

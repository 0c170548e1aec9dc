package io.github.cdiasync.it.sessions.wrong;

import io.github.cdiasync.Async;
import jakarta.enterprise.context.Dependent;

/** Is two EJBs in {@code ejb-jar.xml}. */
@Dependent
public class Twin {
  @Async
  public void send() {}
}

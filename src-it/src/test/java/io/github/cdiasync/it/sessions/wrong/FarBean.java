package io.github.cdiasync.it.sessions.wrong;

import io.github.cdiasync.Async;
import jakarta.ejb.LocalBean;
import jakarta.ejb.Stateless;

/** Has a remote view beside its local one. */
@Stateless
@LocalBean
public class FarBean implements Far {
  @Override
  @Async
  public void send() {}
}

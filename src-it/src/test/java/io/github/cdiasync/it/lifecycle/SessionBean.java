package io.github.cdiasync.it.lifecycle;

import static io.github.cdiasync.it.harness.Platform.WELD_SE;

import io.github.cdiasync.Async;
import io.github.cdiasync.it.harness.SkipOn;
import jakarta.ejb.Stateless;

/** A mistake: our annotation on a session bean. */
@Stateless
@SkipOn(value = WELD_SE, because = "it has no EJB container")
public class SessionBean {
  @Async
  public void onASessionBean() {}
}

package io.github.cdiasync.it.lifecycle;

import static io.github.cdiasync.it.harness.Platform.WELD_SE;

import io.github.cdiasync.Async;
import io.github.cdiasync.it.harness.SkipOn;
import jakarta.ejb.Stateful;

/** A mistake: our annotation on a stateful session bean. */
@Stateful
@SkipOn(value = WELD_SE, because = "it has no EJB container")
public class SessionBean {
  @Async
  public void onASessionBean() {}
}

package io.github.cdiasync.it.lifecycle;

import static io.github.cdiasync.it.harness.Feature.EJB;

import io.github.cdiasync.Async;
import io.github.cdiasync.it.harness.Needs;
import jakarta.ejb.Stateful;

/** A mistake: our annotation on a stateful session bean. */
@Stateful
@Needs(EJB)
public class SessionBean {
  @Async
  public void onASessionBean() {}
}

package io.github.cdiasync.it.calls;

import jakarta.ejb.Stateless;
import jakarta.inject.Inject;
import java.util.UUID;

/** A session bean that uses a request-scoped bean. */
@Stateless
public class Clerk {
  @Inject WorkerIT.Visit visit;

  public UUID visit() {
    return visit.id();
  }
}

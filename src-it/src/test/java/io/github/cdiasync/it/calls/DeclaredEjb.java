package io.github.cdiasync.it.calls;

import static io.github.cdiasync.it.harness.Feature.EJB;

import io.github.cdiasync.it.harness.Needs;
import jakarta.ejb.AsyncResult;
import jakarta.enterprise.context.Dependent;
import java.util.concurrent.Future;

/** A session bean only by {@code ejb-jar.xml}. */
@Dependent
@Needs(EJB)
public class DeclaredEjb {
  @jakarta.ejb.Asynchronous
  public Future<String> where() {
    return new AsyncResult<>(Threads.current());
  }
}

package io.github.cdiasync.it.calls;

import static io.github.cdiasync.it.harness.Platform.WELD_SE;

import io.github.cdiasync.it.harness.SkipOn;
import jakarta.ejb.AsyncResult;
import jakarta.enterprise.context.Dependent;
import java.util.concurrent.Future;

/** A session bean only by {@code ejb-jar.xml}. */
@Dependent
@SkipOn(value = WELD_SE, because = "it has no EJB container")
public class DeclaredEjb {
  @jakarta.ejb.Asynchronous
  public Future<String> where() {
    return new AsyncResult<>(Threads.current());
  }
}

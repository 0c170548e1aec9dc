package io.github.cdiasync.it.calls;

import static io.github.cdiasync.it.harness.Platform.WELD_SE;

import io.github.cdiasync.it.harness.SkipOn;
import jakarta.ejb.AsyncResult;
import jakarta.ejb.Stateless;
import jakarta.inject.Inject;
import java.util.concurrent.Future;

/** A session bean by its annotation. */
@Stateless
@SkipOn(value = WELD_SE, because = "it has no EJB container")
public class AnnotatedEjb {
  @Inject Anywhere anywhere;

  @jakarta.ejb.Asynchronous
  public Future<String> where() {
    return new AsyncResult<>(Threads.current());
  }

  public Future<String> callAPlainBean() throws Exception {
    return anywhere.onServersOwn(Threads::current);
  }
}

package io.github.cdiasync.it.calls;

import static io.github.cdiasync.it.harness.Feature.EJB;

import io.github.cdiasync.it.harness.Needs;
import jakarta.ejb.AsyncResult;
import jakarta.ejb.Stateless;
import jakarta.inject.Inject;
import java.util.concurrent.Future;

/** A session bean by its annotation. */
@Stateless
@Needs(EJB)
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

package io.github.cdiasync.it.lifecycle;

import static io.github.cdiasync.it.harness.Await.result;
import static java.util.concurrent.CompletableFuture.completedFuture;

import io.github.cdiasync.Async;
import io.github.cdiasync.it.harness.App;
import jakarta.enterprise.context.ApplicationScoped;
import java.util.concurrent.CompletableFuture;

/** Uses the executor that {@link Definer} defines. */
@ApplicationScoped
class Borrower {
  @Async("lent")
  CompletableFuture<String> thread() {
    return completedFuture(Thread.currentThread().getName());
  }

  static String threadIn(App module) throws Exception {
    return module.call(Borrower.class, bean -> result(bean.thread()));
  }
}

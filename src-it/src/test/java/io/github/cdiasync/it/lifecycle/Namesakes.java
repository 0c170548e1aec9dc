package io.github.cdiasync.it.lifecycle;

import static io.github.cdiasync.it.harness.Await.result;
import static java.util.concurrent.CompletableFuture.completedFuture;

import io.github.cdiasync.Async;
import io.github.cdiasync.it.harness.App;
import jakarta.enterprise.concurrent.ManagedExecutorDefinition;
import jakarta.enterprise.context.ApplicationScoped;
import java.util.concurrent.CompletableFuture;

/** Uses executors whose short names the server has too. A descriptor must define "reports". */
@ApplicationScoped
@ManagedExecutorDefinition(name = "java:app/concurrent/mail")
class Namesakes {
  @Async("mail")
  CompletableFuture<String> mail() {
    return completedFuture(Thread.currentThread().getName());
  }

  @Async("reports")
  CompletableFuture<String> reports() {
    return completedFuture(Thread.currentThread().getName());
  }

  static String threadsIn(App module) throws Exception {
    return module.call(Namesakes.class, bean -> result(bean.mail()) + " " + result(bean.reports()));
  }
}

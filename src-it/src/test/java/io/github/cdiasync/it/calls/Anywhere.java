package io.github.cdiasync.it.calls;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.github.cdiasync.Async;
import jakarta.enterprise.concurrent.ManagedExecutorDefinition;
import jakarta.enterprise.context.ApplicationScoped;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;

/** Runs a test's code on each kind of executor. */
@ApplicationScoped
@ManagedExecutorDefinition(name = "java:app/concurrent/defined", maxAsync = 1)
class Anywhere {
  enum Kind {
    DEFAULT,
    /** One thread, from server-config. */
    SERVERS_OWN,
    /** One thread, from the definition above. */
    DEFINED,
    /** One thread, from settings. */
    OUR_POOL;

    <T> CompletableFuture<T> run(Anywhere bean, Callable<T> body) throws Exception {
      return switch (this) {
        case DEFAULT -> bean.onDefault(body);
        case SERVERS_OWN -> bean.onServersOwn(body);
        case DEFINED -> bean.onDefined(body);
        case OUR_POOL -> bean.onOurPool(body);
      };
    }
  }

  @Async
  <T> CompletableFuture<T> onDefault(Callable<T> body) throws Exception {
    return completedFuture(body.call());
  }

  @Async("reports")
  <T> CompletableFuture<T> onServersOwn(Callable<T> body) throws Exception {
    return completedFuture(body.call());
  }

  @Async("defined")
  <T> CompletableFuture<T> onDefined(Callable<T> body) throws Exception {
    return completedFuture(body.call());
  }

  @Async("single")
  <T> CompletableFuture<T> onOurPool(Callable<T> body) throws Exception {
    return completedFuture(body.call());
  }
}

package io.github.cdiasync.it.lifecycle;

import static io.github.cdiasync.it.harness.Await.await;
import static io.github.cdiasync.it.harness.Await.result;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import io.github.cdiasync.Async;
import io.github.cdiasync.AsyncFailure;
import io.github.cdiasync.it.harness.App;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.event.ObservesAsync;
import jakarta.inject.Inject;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;

/** Uses every part of the library that starts a thread or registers something. */
@ApplicationScoped
class AsynchronousApplication {
  enum Marker {
    ALIVE
  }

  private final CountDownLatch observed = new CountDownLatch(1);

  @Inject AsynchronousApplication self;

  @Async(timeout = "10m")
  public CompletableFuture<String> onDefault() {
    return completedFuture(Marker.ALIVE.name());
  }

  @Async(value = "pool", maxConcurrency = 1)
  public CompletableFuture<String> failOnPool() {
    return failedFuture(new IllegalStateException("expected"));
  }

  @Async
  public void fail() {
    throw new IllegalStateException("expected");
  }

  void observe(@Observes AsyncFailure failure) {
    failure.markHandled();
  }

  void observeAsynchronously(@ObservesAsync AsyncFailure failure) {
    observed.countDown();
  }

  String call() throws Exception {
    self.fail();
    await(observed);
    result(self.failOnPool().exceptionally(Throwable::getMessage));
    return result(self.onDefault());
  }

  static String callIn(App app) throws Exception {
    return app.call(AsynchronousApplication.class, AsynchronousApplication::call);
  }
}

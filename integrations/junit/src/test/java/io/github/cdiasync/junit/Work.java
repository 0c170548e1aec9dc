package io.github.cdiasync.junit;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.github.cdiasync.Async;
import jakarta.enterprise.context.ApplicationScoped;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/** Runs whatever a test gives it. */
@ApplicationScoped
public class Work {
  @Async
  public void run(Runnable body) {
    body.run();
  }

  @Async
  public <T> CompletableFuture<T> supply(Supplier<T> body) {
    return completedFuture(body.get());
  }

  @Async
  public CompletableFuture<Void> follow(CompletableFuture<Void> stage) {
    return stage;
  }

  @Async(maxConcurrency = 1)
  public void alone(Runnable body) {
    body.run();
  }

  @Async(afterCommit = true)
  public CompletableFuture<Void> afterCommit(Runnable body) {
    body.run();
    return completedFuture(null);
  }

  @Async(timeout = "1h")
  public void withinAnHour(Runnable body) {
    body.run();
  }

  @Async(timeout = "1ms")
  public CompletableFuture<Void> atOnce() {
    return new CompletableFuture<>();
  }

  static void fail() {
    throw new IllegalStateException("boom");
  }
}

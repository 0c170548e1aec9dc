package io.github.cdiasync.extension.support;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.github.cdiasync.Async;
import jakarta.enterprise.context.ApplicationScoped;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Future;
import java.util.function.Supplier;

/** A bean that runs whatever a test gives it, on the default executor. */
@ApplicationScoped
public class Work {

  @Async
  public void run(Runnable body) {
    body.run();
  }

  @Async
  public <T> CompletableFuture<T> call(Callable<T> body) throws Exception {
    return completedFuture(body.call());
  }

  @Async
  public <T> CompletableFuture<T> supply(Supplier<T> body) {
    return completedFuture(body.get());
  }

  @Async
  public CompletableFuture<String> pass(Gate gate) {
    gate.pass();
    return completedFuture("passed");
  }

  @Async
  public <T> CompletionStage<T> stage(Supplier<CompletionStage<T>> body) {
    return body.get();
  }

  @Async
  public <T> Future<T> future(Supplier<Future<T>> body) {
    return body.get();
  }

  public static String thread() {
    return Thread.currentThread().getName();
  }

  /** The name of the current thread, as an asynchronous method returns it. */
  public static CompletableFuture<String> here() {
    return completedFuture(thread());
  }
}

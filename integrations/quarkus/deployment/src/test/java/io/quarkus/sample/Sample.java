package io.quarkus.sample;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.github.cdiasync.Async;
import jakarta.enterprise.context.ApplicationScoped;
import java.util.concurrent.CompletableFuture;

/** Sample applications have package names like this one. */
@ApplicationScoped
public class Sample {
  @Async
  public CompletableFuture<Thread> thread() {
    return completedFuture(Thread.currentThread());
  }
}

package io.github.cdiasync.it.packaging;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.github.cdiasync.Async;
import jakarta.enterprise.context.ApplicationScoped;
import java.util.concurrent.CompletableFuture;

/** A bean in the EAR's {@code lib}, which both WARs call. */
@ApplicationScoped
public class InLibrary {
  @Async("mail")
  public CompletableFuture<String> thread() {
    return completedFuture(Thread.currentThread().getName());
  }

  @Async("mail")
  public void fail(String argument) {
    throw new IllegalStateException("expected");
  }
}

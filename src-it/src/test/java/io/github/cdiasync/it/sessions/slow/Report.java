package io.github.cdiasync.it.sessions.slow;

import io.github.cdiasync.Async;
import jakarta.ejb.Stateless;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;

@Stateless
public class Report {
  @Async
  public CompletableFuture<Object> write(Callable<Object> body) throws Exception {
    return CompletableFuture.completedFuture(body.call());
  }
}

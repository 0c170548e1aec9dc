package io.github.cdiasync.it.sessions.specialized;

import io.github.cdiasync.Async;
import jakarta.ejb.Stateless;
import java.util.concurrent.CompletableFuture;

/** Disabled as a CDI bean, and still deployed as an EJB. */
@Stateless
public class Original {
  @Async
  public CompletableFuture<Boolean> runsBeside(Thread caller) {
    return CompletableFuture.completedFuture(!Thread.currentThread().equals(caller));
  }

  @Async.Schedule(every = "1d")
  public void sweep() {}
}

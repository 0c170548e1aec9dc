package com.example.orders;

import io.github.cdiasync.Async;
import jakarta.enterprise.context.ApplicationScoped;
import java.util.concurrent.CompletableFuture;

/** A bean that calls its own asynchronous method. */
@ApplicationScoped
public class Orders {

  public CompletableFuture<String> place(String item) {
    return confirm(item); // a call on this
  }

  @Async
  public CompletableFuture<String> confirm(String item) {
    return CompletableFuture.completedFuture(item + " on " + Thread.currentThread().getName());
  }
}

package com.example.batch;

import jakarta.enterprise.context.ApplicationScoped;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;

/** Stands in for a remote service with a non-blocking client. It takes 20 requests at a time. */
@ApplicationScoped
public class Archive {
  private static final int MOST_AT_ONCE = 20;

  private final AtomicInteger open = new AtomicInteger();
  private final Executor network =
      Executors.newSingleThreadExecutor(
          replies -> {
            Thread thread = new Thread(replies, "archive");
            thread.setDaemon(true);
            return thread;
          });

  public CompletionStage<Void> put(String record) {
    boolean overloaded = open.incrementAndGet() > MOST_AT_ONCE;
    return CompletableFuture.runAsync(
        () -> {
          open.decrementAndGet();
          if (overloaded) {
            throw new IllegalStateException("Too many requests at once: " + record + " is lost");
          }
        },
        network);
  }
}

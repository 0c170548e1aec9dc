package com.example.shop;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.inject.Any;
import jakarta.enterprise.inject.Disposes;
import jakarta.enterprise.inject.Produces;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;

/** Two executors, so that a slow report never holds up mail. */
@ApplicationScoped
public class ShopExecutors {

  @Produces
  @Mail
  ExecutorService mail() {
    return pool("mail", 2);
  }

  @Produces
  @Reports
  ExecutorService reports() {
    return pool("reports", 1);
  }

  void close(@Disposes @Any ExecutorService executor) {
    executor.shutdown();
  }

  private static ExecutorService pool(String name, int threads) {
    AtomicInteger count = new AtomicInteger();
    return Executors.newFixedThreadPool(
        threads, task -> new Thread(task, name + "-" + count.incrementAndGet()));
  }
}

package com.example.shop;

import io.github.cdiasync.Async;
import jakarta.enterprise.context.ApplicationScoped;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** The caller wants the total, so the value or the failure comes through a future. */
@ApplicationScoped
public class SalesReport {

  @Async(qualifier = Reports.class, timeout = "30s")
  public CompletableFuture<Integer> total(List<Order> orders) {
    SlowService.take(500);
    Console.say("added up " + orders.size() + " orders");
    return CompletableFuture.completedFuture(orders.stream().mapToInt(Order::cents).sum());
  }
}

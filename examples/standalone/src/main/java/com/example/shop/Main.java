package com.example.shop;

import jakarta.enterprise.inject.se.SeContainer;
import jakarta.enterprise.inject.se.SeContainerInitializer;
import java.util.List;

/** A day at the shop. */
public final class Main {
  private Main() {}

  public static void main(String[] arguments) {
    List<Order> orders =
        List.of(
            new Order(1, "first@example.com", 1200),
            new Order(2, "second.example.com", 450),
            new Order(3, "third@example.com", 3000),
            new Order(4, "fourth@example.com", 800));
    // Closing the container waits for the mail that is still under way.
    try (SeContainer container = SeContainerInitializer.newInstance().initialize()) {
      container.select(Shop.class).get().trade(orders);
    }
    Console.say("closed");
  }
}

package com.example.orders;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.enterprise.inject.se.SeContainer;
import jakarta.enterprise.inject.se.SeContainerInitializer;
import org.junit.jupiter.api.Test;

class OrdersTest {

  @Test
  void theCallOnThisRunsOnAWorker() {
    try (SeContainer container = SeContainerInitializer.newInstance().initialize()) {
      Orders orders = container.select(Orders.class).get();

      assertThat(orders.place("tea").join()).startsWith("tea on cdi-async-default-");
    }
  }

  @Test
  void anObjectMadeWithNewIsSynchronous() {
    assertThat(new Orders().place("tea"))
        .isCompletedWithValue("tea on " + Thread.currentThread().getName());
  }
}

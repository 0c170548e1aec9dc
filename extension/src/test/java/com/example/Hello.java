package com.example;

import io.github.cdiasync.Async;
import io.github.cdiasync.AsyncFailure;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.se.SeContainer;
import jakarta.enterprise.inject.se.SeContainerInitializer;

/** The manual's first program. */
@ApplicationScoped
public class Hello {
  @Async
  public void greet(String name) { // returns at once
    System.out.println("Hello, " + name + ", from " + Thread.currentThread().getName());
  }

  void onFailure(@Observes AsyncFailure failure) { // hears of every void call that fails
    System.out.println(failure.call() + " failed: " + failure.cause());
  }

  public static void main(String[] arguments) {
    try (SeContainer container = SeContainerInitializer.newInstance().initialize()) {
      container.select(Hello.class).get().greet("Ada");
    } // waits for the call
  }
}

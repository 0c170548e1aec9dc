package com.example.shop;

import io.github.cdiasync.Async;
import jakarta.enterprise.context.ApplicationScoped;

/** Nobody waits for mail, so the method is void and a failure becomes an event. */
@ApplicationScoped
public class Mailer {

  @Async
  @Mail
  public void confirm(Order order) {
    SlowService.take(300);
    if (!order.email().contains("@")) {
      throw new IllegalArgumentException("the address has no @");
    }
    Console.say("mailed the confirmation of order " + order.number());
  }
}

package com.example.shop;

import io.github.cdiasync.AsyncFailure;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Observes;

/** Hears of mail that could not be sent. Any other failure is left to the log. */
@ApplicationScoped
public class Support {

  void onFailure(@Observes AsyncFailure failure) {
    if (failure.call().beanClass() == Mailer.class
        && failure.call().arguments().get(0) instanceof Order order) {
      Console.say(
          "support will phone about order " + order.number() + ": " + failure.cause().getMessage());
      failure.markHandled();
    }
  }
}

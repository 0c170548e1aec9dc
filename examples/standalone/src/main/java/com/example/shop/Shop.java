package com.example.shop;

import jakarta.enterprise.context.Dependent;
import jakarta.inject.Inject;
import java.util.List;

/** Takes orders without waiting for their mail. */
@Dependent
public class Shop {
  private final Mailer mailer;
  private final SalesReport report;

  @Inject
  Shop(Mailer mailer, SalesReport report) {
    this.mailer = mailer;
    this.report = report;
  }

  public void trade(List<Order> orders) {
    for (Order order : orders) {
      mailer.confirm(order);
      Console.say("took order " + order.number());
    }
    int cents = report.total(orders).join();
    Console.say("sold " + cents + " cents' worth");
  }
}

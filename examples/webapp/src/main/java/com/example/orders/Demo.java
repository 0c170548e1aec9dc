package com.example.orders;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.event.Startup;
import jakarta.inject.Inject;
import java.time.Duration;

/** Starts some work, if the property {@code orders.demo} gives the server's port. */
@ApplicationScoped
public class Demo {
  @Inject BackOffice office;

  void start(@Observes Startup event) throws InterruptedException {
    String port = System.getProperty("orders.demo");
    if (port == null) {
      return;
    }
    office.export(3000);
    office.export(600);
    for (int i = 1; i <= 30; i++) {
      office.invoice("customer" + i + (i % 6 == 0 ? "@nowhere.invalid" : "@example.com"), i);
      office.remind("customer" + i + "@example.com", Duration.ofHours(i));
    }
    for (int i = 1; i <= 900; i++) {
      office.newsletter("reader" + i + "@example.com");
    }
    office.announce(
        "The console is at http://127.0.0.1:" + port + "/orders/cdi-async/ for operator / try-it");
  }
}

package com.example.orders;

import io.github.cdiasync.Async;
import io.github.cdiasync.CurrentCall;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.time.Duration;

/** Background work of each kind, for the console to show. */
@ApplicationScoped
public class BackOffice {
  @Inject MailGateway gateway;
  @Inject CurrentCall call;

  /** Becomes a dead letter if the address does not exist. */
  @Async("mail")
  @Async.Durable
  @Async.Retry(maxAttempts = 3, delay = "2s")
  public void invoice(@Async.Key String address, int number) {
    gateway.send(address, "Invoice " + number);
  }

  @Async.Durable
  public void remind(@Async.Key String address, @Async.At Duration wait) {
    gateway.send(address, "Your order is not paid yet");
  }

  @Async(value = "mail", rateLimit = "2/s")
  public void newsletter(String address) throws InterruptedException {
    Thread.sleep(100); // stands in for the work
  }

  /** Comes after the failures of the start, so that it is the last thing in the log. */
  @Async(delay = "10s")
  public void announce(String text) {
    System.out.println(text);
  }

  @Async("reports")
  public void export(int orders) throws InterruptedException {
    for (int done = 1; done <= orders; done++) {
      Thread.sleep(100); // stands in for the work
      call.progress(done, orders);
    }
  }

  @Async.Durable
  @Async.Schedule(cron = "0 2 * * *", zone = "UTC")
  public void closeTheDay() {
    gateway.send("books@example.com", "The day is closed");
  }
}

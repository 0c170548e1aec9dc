package com.example.invoices;

import io.github.cdiasync.Async;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;

/** Work outside the database. After a crash, a mail may be sent twice, but it is never lost. */
@ApplicationScoped
public class Mailer {
  @Inject MailServer server;

  @Async.Durable // stored when the caller commits, so it survives a crash
  @Async.Retry(maxAttempts = 5) // no thread waits between the attempts
  public void confirm(int order) {
    server.send("Thank you for order " + order);
  }

  @Async.Durable // runs once for all nodes
  @Async.Schedule(cron = "${report.cron:0 30 2 * * *}")
  public void sendNightlyReport() {
    server.send("The nightly report");
  }
}

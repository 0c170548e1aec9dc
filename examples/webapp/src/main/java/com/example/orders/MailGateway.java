package com.example.orders;

import jakarta.enterprise.context.ApplicationScoped;
import java.lang.System.Logger;
import java.lang.System.Logger.Level;

/** Stands in for a mail server: it writes mail to the log, and refuses {@code .invalid} domains. */
@ApplicationScoped
public class MailGateway {
  private static final Logger LOG = System.getLogger(MailGateway.class.getName());

  public void send(String address, String text) {
    if (address.endsWith(".invalid")) {
      throw new IllegalArgumentException(
          address.substring(address.indexOf('@') + 1) + " does not exist");
    }
    LOG.log(
        Level.INFO,
        "Mail to {0}, from thread {1}: {2}",
        address,
        Thread.currentThread().getName(),
        text);
  }
}

package com.example.invoices;

import io.github.cdiasync.Async;
import io.github.cdiasync.jms.Durable;
import io.github.cdiasync.jms.DurableCall;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.io.IOException;

/** The application. Nothing in it knows of the broker. */
@ApplicationScoped
public class Invoices {
  @Inject Books books;
  @Inject DurableCall call;

  /** May run twice for one order, which does no harm: it writes the same file again. */
  @Async
  @Durable(name = "invoices.issue")
  public void issue(Order order) throws IOException {
    books.writeInvoice(order);
    books.noteRun(order, call.id());
  }
}

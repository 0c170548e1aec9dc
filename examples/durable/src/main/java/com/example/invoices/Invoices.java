package com.example.invoices;

import io.github.cdiasync.Async;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.transaction.Transactional;
import java.sql.SQLException;
import java.util.concurrent.locks.LockSupport;

/** The background work. */
@ApplicationScoped
public class Invoices {
  @Inject Books books;

  /** Runs in order for each customer. Its row is written once, whenever the process is killed. */
  @Async.Durable(name = "invoices.issue")
  @Transactional
  public void issue(@Async.Key int customer, int order) throws SQLException {
    books.execute("insert into invoices (customer, order_number) values (?, ?)", customer, order);
    LockSupport.parkNanos(20_000_000); // Stands for the printing.
  }
}

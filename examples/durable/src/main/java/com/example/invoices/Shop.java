package com.example.invoices;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.transaction.Transactional;
import java.sql.SQLException;

/** The application: orders, and an invoice for each. */
@ApplicationScoped
public class Shop {
  static final int CUSTOMERS = 20;

  @Inject Books books;
  @Inject Invoices invoices;

  /** The order and the call are committed together, or not at all. */
  @Transactional
  public void order(int number) throws SQLException {
    books.execute("insert into orders values (?)", number);
    invoices.issue(number % CUSTOMERS, number);
  }
}

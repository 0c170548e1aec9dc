package com.example.invoices;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.transaction.Transactional;
import java.sql.SQLException;

/** The application: orders, with an invoice and a mail for each. */
@ApplicationScoped
public class Shop {
  static final int CUSTOMERS = 20;

  @Inject Books books;
  @Inject Invoices invoices;
  @Inject Mailer mailer;

  /** The order and the calls are committed together, or not at all. */
  @Transactional
  public void order(int number) throws SQLException {
    books.execute("insert into orders values (?)", number);
    invoices.issue(number % CUSTOMERS, number);
    mailer.confirm(number);
    if (isDeclined(number)) {
      throw new IllegalStateException("the card is declined");
    }
  }

  static boolean isDeclined(int number) {
    return number % 10 == 3;
  }
}

package com.example.invoices;

import jakarta.enterprise.inject.se.SeContainer;
import jakarta.enterprise.inject.se.SeContainerInitializer;
import java.sql.SQLException;
import java.util.logging.Level;
import java.util.logging.Logger;

/** Takes the orders that are still missing, waits for the invoices, and checks them. */
public final class ShopProcess {
  static final int ORDERS = 1_000;
  static final String HALF_WAY = "Half of the orders are taken";

  private ShopProcess() {}

  public static void main(String[] arguments) throws Exception {
    Logger.getLogger("").setLevel(Level.WARNING);
    boolean right;
    try (SeContainer container = SeContainerInitializer.newInstance().initialize()) {
      Books books = container.select(Books.class).get();
      books.create();
      int taken = books.count("orders");
      System.out.printf("Started with %d orders and %d invoices%n", taken, books.count("invoices"));
      for (int number = taken + 1; number <= ORDERS; number++) {
        container.select(Shop.class).get().order(number);
        if (number == ORDERS / 2) {
          System.out.println(HALF_WAY);
        }
      }
      while (books.count("cdi_async_calls") > 0) {
        Thread.sleep(100);
      }
      right = check(books);
    }
    System.exit(right ? 0 : 1);
  }

  private static boolean check(Books books) throws SQLException {
    int invoiced = books.count("(select distinct order_number from invoices)");
    int doubled = books.count("invoices") - invoiced;
    int overtaken =
        books.count(
            "invoices a join invoices b on a.customer = b.customer and a.id < b.id and a.order_number > b.order_number");
    System.out.printf(
        "%d orders: %d invoices lost, %d doubled, %d out of order%n",
        ORDERS, ORDERS - invoiced, doubled, overtaken);
    return invoiced == ORDERS && doubled == 0 && overtaken == 0;
  }
}

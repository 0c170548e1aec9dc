package com.example.invoices;

import jakarta.enterprise.inject.se.SeContainer;
import jakarta.enterprise.inject.se.SeContainerInitializer;
import java.io.IOException;
import java.nio.file.Files;
import java.sql.SQLException;
import java.util.List;
import java.util.Set;
import java.util.logging.Level;
import java.util.logging.Logger;

/** Takes the orders that are still missing, waits for the background work, and checks it. */
public final class ShopProcess {
  static final int ORDERS = 1_000;
  static final String HALF_WAY = "Half of the orders are taken";

  private ShopProcess() {}

  public static void main(String[] arguments) throws Exception {
    System.setProperty("java.util.logging.SimpleFormatter.format", "%4$s: %5$s%n");
    Logger.getLogger("").setLevel(Level.WARNING);
    boolean right;
    try (SeContainer container = SeContainerInitializer.newInstance().initialize()) {
      Books books = container.select(Books.class).get();
      books.create();
      int taken = books.count("orders");
      System.out.println(
          "Started with " + taken + " orders and " + books.count("invoices") + " invoices");
      for (int number = books.execute("select max(number) from orders") + 1;
          number <= ORDERS;
          number++) {
        order(container.select(Shop.class).get(), number);
        if (number == ORDERS / 2) {
          System.out.println(HALF_WAY);
        }
      }
      while (books.count("cdi_async_calls") > 0 || !mails().contains("The nightly report")) {
        Thread.sleep(100);
      }
      right = checkInvoices(books);
      right &= checkMails();
    }
    System.exit(right ? 0 : 1);
  }

  private static void order(Shop shop, int number) throws SQLException {
    try {
      shop.order(number);
    } catch (IllegalStateException rolledBack) {
      if (!Shop.isDeclined(number)) {
        throw rolledBack;
      }
    }
  }

  private static boolean checkInvoices(Books books) throws SQLException {
    int orders = books.count("orders");
    int lost = books.count("orders where number not in (select order_number from invoices)");
    int extra = books.count("invoices") - (orders - lost);
    int overtaken =
        books.count(
            "invoices a join invoices b on a.customer = b.customer and a.id < b.id and a.order_number > b.order_number");
    System.out.printf("%d orders committed, %d rolled back%n", orders, ORDERS - orders);
    System.out.printf("Invoices: %d lost, %d too many, %d out of order%n", lost, extra, overtaken);
    return orders > 0 && lost == 0 && extra == 0 && overtaken == 0;
  }

  private static boolean checkMails() throws IOException {
    Set<String> sent = Set.copyOf(mails());
    int lost = 0;
    int wrong = 0;
    for (int number = 1; number <= ORDERS; number++) {
      boolean confirmed = sent.contains("Thank you for order " + number);
      lost += !confirmed && !Shop.isDeclined(number) ? 1 : 0;
      wrong += confirmed && Shop.isDeclined(number) ? 1 : 0;
    }
    System.out.printf("Mails: %d lost, %d for an order that was rolled back%n", lost, wrong);
    System.out.println("The nightly report was sent");
    return lost == 0 && wrong == 0;
  }

  private static List<String> mails() throws IOException {
    return Files.exists(MailServer.SENT) ? Files.readAllLines(MailServer.SENT) : List.of();
  }
}

package com.example.invoices;

import jakarta.enterprise.inject.se.SeContainer;
import jakarta.enterprise.inject.se.SeContainerInitializer;
import java.util.concurrent.CountDownLatch;
import java.util.logging.Level;
import java.util.logging.Logger;

/** One jar for the broker, the workers and the sender. */
public final class Main {
  static final String READY = "Ready. Stop it with Ctrl-C, or with kill -9.";

  private Main() {}

  public static void main(String[] args) throws Exception {
    Child.endWithParent();
    String command = String.join(" ", args);
    if (command.equals("broker")) {
      Broker.start(Wiring.folder().resolve("broker"), Wiring.address());
      stay();
    } else if (command.equals("worker")) {
      SeContainerInitializer.newInstance().initialize();
      stay();
    } else if (command.matches("send [1-9][0-9]{0,5}")) {
      send(Integer.parseInt(args[1]));
    } else if (command.equals("crash")) {
      Logger.getLogger("").setLevel(Level.WARNING);
      System.exit(CrashRun.inNewFolder() ? 0 : 1);
    } else {
      System.err.println("Give one of: broker, worker, send COUNT (1 to 999999), crash.");
      System.exit(2);
    }
  }

  /** A node that makes calls and runs none. */
  static SeContainer sender() {
    System.setProperty("cdi-async.jms.consumers", "0");
    return SeContainerInitializer.newInstance().initialize();
  }

  private static void send(int count) throws Exception {
    try (SeContainer container = sender()) {
      Invoices invoices = container.select(Invoices.class).get();
      for (int number = 1; number <= count; number++) {
        invoices.issue(Order.sample(number));
      }
    }
    System.out.printf("The broker has %,d calls.%n", count);
  }

  private static void stay() throws InterruptedException {
    System.out.println(READY);
    new CountDownLatch(1).await();
  }
}

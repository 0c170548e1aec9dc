package com.example.invoices;

import jakarta.enterprise.inject.se.SeContainer;
import jakarta.jms.JMSContext;
import jakarta.jms.JMSException;
import jakarta.jms.QueueBrowser;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;

/** Makes 10,000 calls for two workers, and kills one worker and then the broker meanwhile. */
final class CrashRun {
  private static final int ORDERS = 10_000;
  private static final Duration LIMIT = Duration.ofMinutes(5);

  /** More than the workers have consumers, so that calls pile up in the broker. */
  private static final int CALLERS = 16;

  private final long start = System.nanoTime();
  private final Books books = Wiring.books();
  private final List<Child> children = new ArrayList<>();
  private final ExecutorService callers = Executors.newFixedThreadPool(CALLERS);
  private final AtomicInteger accepted = new AtomicInteger();

  private CrashRun() throws IOException {}

  /** Returns whether every order got its invoice. */
  static boolean inNewFolder() throws Exception {
    System.setProperty("folder", Files.createTempDirectory(Path.of(""), "crash-").toString());
    try (var socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      System.setProperty("port", Integer.toString(socket.getLocalPort()));
    }
    CrashRun run = new CrashRun();
    run.say("Files and logs are in " + Wiring.folder().toAbsolutePath());
    try {
      return run.perform();
    } catch (TimeoutException e) {
      run.say(e.getMessage() + ". So far, " + Tally.of(run.books, ORDERS));
      return false;
    } finally {
      run.callers.shutdownNow();
      run.children.forEach(Child::kill);
    }
  }

  private boolean perform() throws Exception {
    Child broker = start("broker", "broker");
    await("the broker", broker::isReady);
    Child victim = start("worker", "worker-1");
    Child survivor = start("worker", "worker-2");

    try (SeContainer sender = Main.sender()) {
      await("the workers", () -> victim.isReady() && survivor.isReady());
      List<Future<?>> calls = callAll(sender.select(Invoices.class).get());

      await("both workers to work", () -> accepted.get() >= ORDERS / 4 && workersSeen() == 2);
      kill(victim, "worker 1");
      await("more calls", () -> accepted.get() >= ORDERS * 6 / 10);
      kill(broker, "the broker");
      await("the broker", start("broker", "broker-restarted")::isReady);
      say("The broker is back");

      await("the last call", () -> calls.stream().allMatch(Future::isDone));
      for (Future<?> call : calls) {
        call.get();
      }
    }
    await("the last invoice", () -> survivor.isReady() && ordersRun() == ORDERS);
    await("the duplicates", () -> isEmpty(Broker.CALLS));
    survivor.process().destroy();
    await("worker 2 to stop", () -> !survivor.process().isAlive());

    Tally tally = Tally.of(books, ORDERS);
    boolean noDeadLetters = isEmpty(Broker.DEAD_LETTERS);
    say(tally + (noDeadLetters ? "" : ", and there are dead letters"));
    return tally.lost() == 0 && noDeadLetters;
  }

  private List<Future<?>> callAll(Invoices invoices) {
    List<Future<?>> calls = new ArrayList<>();
    for (int number = 1; number <= ORDERS; number++) {
      Order order = Order.sample(number);
      calls.add(callers.submit(() -> callUntilAccepted(invoices, order)));
    }
    return calls;
  }

  /** A call that has returned is never made again, so only the broker can save it. */
  private int callUntilAccepted(Invoices invoices, Order order) throws Exception {
    while (true) {
      try {
        invoices.issue(order);
        return accepted.incrementAndGet();
      } catch (RejectedExecutionException brokerIsDown) {
        TimeUnit.MILLISECONDS.sleep(250);
      }
    }
  }

  private void kill(Child child, String name) throws IOException {
    child.kill();
    int made = accepted.get();
    long run = ordersRun();
    say("Killed %s, with %,d calls accepted and %,d run".formatted(name, made, run));
    if (run >= ORDERS) {
      throw new IllegalStateException("That came too late to show anything");
    }
  }

  private long ordersRun() throws IOException {
    return books.runs().stream().map(Books.Run::order).distinct().count();
  }

  private long workersSeen() throws IOException {
    return books.runs().stream().map(Books.Run::worker).distinct().count();
  }

  private static boolean isEmpty(String queue) throws JMSException {
    try (var connections = Wiring.connections();
        JMSContext context = connections.createContext();
        QueueBrowser browser = context.createBrowser(context.createQueue(queue))) {
      return !browser.getEnumeration().hasMoreElements();
    }
  }

  private Child start(String command, String name) throws IOException {
    Child child = Child.start(command, name);
    children.add(child);
    return child;
  }

  private void await(String what, Callable<Boolean> condition) throws Exception {
    while (!condition.call()) {
      if (System.nanoTime() - start > LIMIT.toNanos()) {
        throw new TimeoutException("Gave up waiting for " + what);
      }
      TimeUnit.MILLISECONDS.sleep(100);
    }
  }

  private void say(String news) {
    System.out.printf("%5.1f s  %s%n", (System.nanoTime() - start) / 1e9, news);
  }
}

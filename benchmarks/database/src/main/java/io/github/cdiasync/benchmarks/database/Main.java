package io.github.cdiasync.benchmarks.database;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.ToDoubleFunction;
import java.util.logging.Level;
import java.util.logging.Logger;

/** Prints all figures of one run. Each round times every contender, in an order that rotates. */
public final class Main {
  private Main() {}

  /**
   * Takes the calls in a round, the rounds after the one that warms up, and the size of the
   * backlog.
   */
  public static void main(String[] arguments) throws Exception {
    Logger.getLogger("").setLevel(Level.WARNING);
    int calls = arguments.length > 0 ? Integer.parseInt(arguments[0]) : 10_000;
    int rounds = arguments.length > 1 ? Integer.parseInt(arguments[1]) : 3;
    int waiting = arguments.length > 2 ? Integer.parseInt(arguments[2]) : 1_000_000;
    Map<String, Throughput.Entry> entries = new LinkedHashMap<>();
    entries.put("cdi-async", (database, body) -> new OnCdiAsync(database, body, 0));
    entries.put("db-scheduler", OnDbScheduler::new);
    entries.put("JobRunr", OnJobRunr::new);
    entries.put("cdi-async, 50 keys", (database, body) -> new OnCdiAsync(database, body, 50));
    entries.put("cdi-async, a key each", (database, body) -> new OnCdiAsync(database, body, calls));
    entries.put("cdi-async, " + waiting + " waiting", Throughput.behind(waiting));
    throughput(entries, calls, rounds);
    delays(Math.min(calls / 10, 100));
  }

  private static void throughput(Map<String, Throughput.Entry> entries, int calls, int rounds)
      throws Exception {
    Map<String, List<Throughput.Rates>> results = new LinkedHashMap<>();
    List<Map.Entry<String, Throughput.Entry>> order = new ArrayList<>(entries.entrySet());
    for (Map.Entry<String, Throughput.Entry> entry : order.subList(0, order.size() - 1)) {
      Throughput.measure(entry.getValue(), calls / 2);
    }
    for (int round = 0; round < rounds; round++) {
      for (Map.Entry<String, Throughput.Entry> entry : order) {
        results
            .computeIfAbsent(entry.getKey(), first -> new ArrayList<>())
            .add(Throughput.measure(entry.getValue(), calls));
      }
      Collections.rotate(order, 1);
    }
    System.out.println(
        "Calls a second, as the median (and the range): stored; run; stored and run");
    results.forEach(
        (name, rates) ->
            System.out.printf(
                "%-28s %s; %s; %s%n",
                name,
                spread(rates, Throughput.Rates::stored),
                spread(rates, Throughput.Rates::run),
                spread(rates, Throughput.Rates::both)));
  }

  private static <T> String spread(List<T> results, ToDoubleFunction<T> figure) {
    double[] sorted = results.stream().mapToDouble(figure).sorted().toArray();
    return "%.1f (%.1f to %.1f)"
        .formatted(sorted[sorted.length / 2], sorted[0], sorted[sorted.length - 1]);
  }

  private static void delays(int samples) throws Exception {
    BlockingQueue<Long> starts = new LinkedBlockingQueue<>();
    try (Database database = new Database();
        OnCdiAsync nodes = new OnCdiAsync(database, number -> starts.add(System.nanoTime()), 0)) {
      OnCdiAsync.Jobs worker = nodes.startNode(Contender.THREADS);
      database.uses.reset();
      TimeUnit.MILLISECONDS.sleep(samples * 100L);
      System.out.printf(
          "Queries a second of an idle node: %.1f%n", database.uses.sum() * 10.0 / samples);
      System.out.println(
          "From the call to its start on the same node, ms: "
              + delay(() -> worker.plain(0), starts, samples));
      System.out.println(
          "The same on another node, ms: " + delay(() -> nodes.call(0), starts, samples));
    }
  }

  /** The pauses are random, so that calls cannot fall into step with the polling. */
  private static String delay(Runnable call, BlockingQueue<Long> starts, int samples)
      throws InterruptedException {
    Random random = new Random(1);
    List<Long> delays = new ArrayList<>();
    for (int i = 0; i < samples; i++) {
      TimeUnit.MILLISECONDS.sleep(10 + random.nextInt(100));
      long start = System.nanoTime();
      call.run();
      delays.add(requireNonNull(starts.poll(1, TimeUnit.MINUTES), "a call did not start") - start);
    }
    return spread(delays, nanos -> nanos / 1e6);
  }
}

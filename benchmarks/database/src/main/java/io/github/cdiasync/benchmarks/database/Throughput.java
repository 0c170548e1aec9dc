package io.github.cdiasync.benchmarks.database;

import java.sql.SQLException;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/** One round of one contender: four callers store the calls, and then its workers run them. */
final class Throughput {
  private static final int CALLERS = 4;

  /** Sets a contender up. */
  interface Entry {
    Contender on(Database database, IntConsumer body) throws SQLException;
  }

  /** Calls a second. */
  record Rates(double stored, double run) {
    double both() {
      return 1 / (1 / stored + 1 / run);
    }
  }

  private Throughput() {}

  /**
   * The time of the workers counts from their first body, so no start-up or polling pause is in it.
   */
  static Rates measure(Entry entry, int calls) throws Exception {
    Set<Integer> seen = ConcurrentHashMap.newKeySet();
    CountDownLatch left = new CountDownLatch(calls);
    AtomicLong firstStart = new AtomicLong();
    IntConsumer body =
        number -> {
          firstStart.compareAndSet(0, System.nanoTime());
          if (seen.add(number) || number < 0) {
            left.countDown();
          }
        };
    ExecutorService callers = Executors.newFixedThreadPool(CALLERS);
    try (Database database = new Database();
        Contender contender = entry.on(database, body)) {
      List<Callable<Object>> work =
          IntStream.range(0, calls)
              .mapToObj(number -> Executors.callable(() -> contender.call(number)))
              .toList();
      long start = System.nanoTime();
      for (Future<Object> call : callers.invokeAll(work)) {
        call.get();
      }
      long storing = System.nanoTime() - start;
      database.execute("analyze"); // As autovacuum does within a minute.
      contender.startWorkers();
      if (!left.await(5, TimeUnit.MINUTES)) {
        throw new IllegalStateException(left.getCount() + " calls did not run");
      }
      return new Rates(calls * 1e9 / storing, calls * 1e9 / (System.nanoTime() - firstStart.get()));
    } finally {
      callers.shutdown();
    }
  }

  /** cdi-async, with that many older calls of the same method in the table. Their number is -1. */
  static Entry behind(int waiting) {
    return (database, body) -> {
      Contender contender = new OnCdiAsync(database, body, 0);
      database.execute(
          """
          insert into cdi_async_calls (task_instance, task_name, task_data, execution_time, made_at)
          select id, 'plain', '{"format":1,"id":"' || id || '","method":"plain","arguments":[-1]}', n, n
          from (select gen_random_uuid()::text as id, n from generate_series(1, %d) as n) as calls
          """
              .formatted(waiting));
      database.execute("checkpoint");
      return contender;
    };
  }
}

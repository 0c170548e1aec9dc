package io.github.cdiasync.benchmarks;

import io.github.cdiasync.Async;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.inject.se.SeContainer;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;

/** Bursts of keyed calls beside plain ones, on two threads. The time is for one call. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@OperationsPerInvocation(Arena.BURST)
@Fork(
    value = 3,
    jvmArgs = {"-Xms1g", "-Xmx1g"})
@Warmup(iterations = 8, time = 1)
@Measurement(iterations = 5, time = 1)
public class Keys {
  /** The calls take these keys in turn, while as many others are held. With 0 they have none. */
  @Param({"0", "10", "100000"})
  public int keys;

  private final CompletableFuture<String> held = new CompletableFuture<>();
  private final ExecutorService executor = Executors.newFixedThreadPool(2);
  private SeContainer container;
  private Accounts accounts;
  private long next;

  /** The same method, with and without a key. */
  @ApplicationScoped
  public static class Accounts {
    @Async
    public CompletableFuture<String> plain(long id, Supplier<CompletableFuture<String>> body) {
      return body.get();
    }

    @Async
    public CompletableFuture<String> keyed(
        @Async.Key long id, Supplier<CompletableFuture<String>> body) {
      return body.get();
    }
  }

  @Setup
  @SuppressWarnings("FutureReturnValueIgnored") // These calls only hold their keys.
  public void start() {
    container = OnCdiAsync.startWith(executor, Accounts.class);
    accounts = container.select(Accounts.class).get();
    for (int key = 1; key <= keys; key++) {
      accounts.keyed(-key, () -> held);
    }
  }

  @TearDown
  public void stop() {
    held.complete("done");
    container.close();
    executor.shutdownNow();
  }

  @Benchmark
  public int burst() {
    return Arena.burstOf(
        () ->
            keys == 0
                ? accounts.plain(next++, Arena.DONE)
                : accounts.keyed(next++ % keys, Arena.DONE));
  }
}

package io.github.cdiasync.benchmarks;

import io.github.cdiasync.Async;
import io.github.cdiasync.AsyncMonitor;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.inject.se.SeContainer;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.locks.LockSupport;
import org.openjdk.jmh.annotations.AuxCounters;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** The heap and the threads that calls hold while they wait for a retry. Read the two counters. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.SingleShotTime)
@Warmup(iterations = 1)
@Measurement(iterations = 1)
@Fork(
    value = 1,
    jvmArgs = {"-Xms1g", "-Xmx1g", "-XX:+UseSerialGC", "-XX:MarkSweepDeadRatio=0"})
public class BackOff {
  private static final int CALLS = 100_000;

  /** What the waiting calls hold. */
  @AuxCounters(AuxCounters.Type.EVENTS)
  @State(Scope.Thread)
  public static class Held {
    public double bytesEach;
    public int busyThreads;
  }

  /** Fails, and is tried again in an hour. */
  @ApplicationScoped
  public static class Partner {
    @Async.Retry(delay = "1h")
    public CompletableFuture<String> call(String argument) {
      throw new IllegalStateException(argument);
    }
  }

  @Benchmark
  public void heap(Held held) {
    ThreadPoolExecutor executor = (ThreadPoolExecutor) Executors.newFixedThreadPool(2);
    List<CompletableFuture<String>> futures = new ArrayList<>(CALLS);
    try (SeContainer container = OnCdiAsync.startWith(executor, Partner.class)) {
      Partner partner = container.select(Partner.class).get();
      long before = Footprint.liveBytes();
      for (int i = 0; i < CALLS; i++) {
        futures.add(partner.call("planned"));
      }
      while (executor.getCompletedTaskCount() < CALLS) {
        LockSupport.parkNanos(1_000_000);
      }
      if (container.select(AsyncMonitor.class).get().stats().total().retries() != CALLS) {
        throw new IllegalStateException("Not every call waits for a retry");
      }
      held.bytesEach = (Footprint.liveBytes() - before) / (double) CALLS;
      held.busyThreads = executor.getActiveCount();
      futures.forEach(future -> future.cancel(false));
    } finally {
      executor.shutdownNow();
    }
  }
}

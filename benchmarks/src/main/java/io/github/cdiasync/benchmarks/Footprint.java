package io.github.cdiasync.benchmarks;

import java.lang.management.ManagementFactory;
import java.lang.management.MemoryType;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.openjdk.jmh.annotations.AuxCounters;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/**
 * The heap that a call holds while it waits, and when it has finished and its future is dropped.
 * Read the two counters and not the time. JMH adds counters up, so keep to one iteration.
 */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.SingleShotTime)
@Warmup(iterations = 1)
@Measurement(iterations = 1)
@Fork(
    value = 1,
    jvmArgs = {
      "-Xms1g",
      "-Xmx1g",
      "-XX:+UseSerialGC",
      "-XX:MarkSweepDeadRatio=0",
      Blocked.ONE_THREAD,
      "-Dcdi-async.executor.default.queue-size=200000"
    })
public class Footprint {
  private static final int CALLS = 100_000;

  @Param({"CDI_ASYNC", "FLOOR", "SPRING"})
  public Contender contender;

  private final List<CompletableFuture<String>> futures = new ArrayList<>(CALLS);

  /** Bytes for each call. */
  @AuxCounters(AuxCounters.Type.EVENTS)
  @State(Scope.Thread)
  public static class Bytes {
    public double waiting;
    public double finished;
  }

  @Benchmark
  public void heap(Bytes bytes) {
    try (Blocked blocked = new Blocked(contender)) {
      blocked.holdWorker();
      long before = liveBytes();
      blocked.makeCalls(futures, CALLS);
      bytes.waiting = (liveBytes() - before) / (double) CALLS;
      blocked.drain();
      futures.clear();
      bytes.finished = (liveBytes() - before) / (double) CALLS;
    }
  }

  static long liveBytes() {
    ManagementFactory.getMemoryMXBean().gc();
    return ManagementFactory.getMemoryPoolMXBeans().stream()
        .filter(pool -> pool.getType() == MemoryType.HEAP)
        .mapToLong(pool -> pool.getCollectionUsage().getUsed())
        .sum();
  }
}

package io.github.cdiasync.benchmarks;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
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

/** The time for one call among many that wait: to make and run it, or to make and cancel it. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 4, time = 1)
@Fork(
    value = 2,
    jvmArgs = {
      "-Xms1g",
      "-Xmx1g",
      Blocked.ONE_THREAD,
      "-Dcdi-async.executor.default.queue-size=200000"
    })
@OperationsPerInvocation(LongQueue.CALLS)
public class LongQueue {
  static final int CALLS = 100_000;

  @Param({"10000", "100000"})
  public int waiting;

  private Blocked blocked;

  @Setup
  public void start() {
    blocked = new Blocked(Contender.CDI_ASYNC);
  }

  @TearDown
  public void stop() {
    blocked.close();
  }

  @Benchmark
  public void run() {
    inRounds(futures -> {});
  }

  /** From the back, where a queue that is searched would be slowest. */
  @Benchmark
  public void cancel() {
    inRounds(
        futures -> {
          for (int i = futures.size() - 1; i >= 0; i--) {
            if (!futures.get(i).cancel(false)) {
              throw new IllegalStateException("The call was not waiting");
            }
          }
        });
  }

  private void inRounds(Consumer<List<CompletableFuture<String>>> whileWaiting) {
    for (int made = 0; made < CALLS; made += waiting) {
      List<CompletableFuture<String>> futures = new ArrayList<>(waiting);
      blocked.holdWorker();
      blocked.makeCalls(futures, waiting);
      whileWaiting.accept(futures);
      blocked.drain();
    }
  }
}

package io.github.cdiasync.benchmarks;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;

/** What the call benchmarks share: their settings, and one running contender. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Fork(
    value = 3,
    jvmArgs = {"-Xms1g", "-Xmx1g"})
@Warmup(iterations = 8, time = 1) // On two cores the compiler competes with the calls, and is slow.
@Measurement(iterations = 5, time = 1)
public abstract class Arena {
  static final int BURST = 1000;
  static final Supplier<CompletableFuture<String>> DONE = () -> completedFuture("done");

  private Contender.Running running;
  private @Nullable ExecutorService executor;

  abstract Contender contender();

  /** Two threads, unless a benchmark says otherwise; null for the contender's own default. */
  @Nullable ExecutorService newExecutor() {
    return Executors.newFixedThreadPool(2);
  }

  @Setup
  public void start() {
    executor = newExecutor();
    running = contender().start(executor);
    // A contender whose annotation did not take would win every benchmark.
    Thread caller = Thread.currentThread();
    CompletableFuture<String> probe =
        service().call(() -> completedFuture("" + Thread.currentThread().equals(caller)));
    boolean wrapped =
        service()
            .call(
                () -> {
                  throw new ArithmeticException();
                })
            .handle((v, t) -> t != null)
            .join();
    if (!wrapped || Boolean.parseBoolean(probe.join()) != (executor instanceof SameThread)) {
      throw new IllegalStateException(contender() + " does not run on the expected executor");
    }
  }

  @TearDown
  public void stop() {
    running.stop().run();
    if (executor != null) {
      executor.shutdownNow();
    }
  }

  final Service service() {
    return running.service();
  }

  /** Makes all the calls, and then waits for each. */
  final int burst(Supplier<CompletableFuture<String>> body) {
    return burstOf(() -> service().call(body));
  }

  static int burstOf(Supplier<CompletableFuture<String>> call) {
    List<CompletableFuture<String>> results = new ArrayList<>(BURST);
    for (int i = 0; i < BURST; i++) {
      results.add(call.get());
    }
    int length = 0;
    for (CompletableFuture<String> result : results) {
      length += result.join().length();
    }
    return length;
  }
}

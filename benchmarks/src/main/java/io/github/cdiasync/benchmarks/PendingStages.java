package io.github.cdiasync.benchmarks;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Warmup;

/** A burst of calls on two threads, each returning a stage that stays open for 10 ms. */
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 2, time = 2)
@Measurement(iterations = 2, time = 2)
public class PendingStages extends Arena {
  @Param({"CDI_ASYNC", "SPRING", "SMALLRYE"})
  public Contender contender;

  @Override
  Contender contender() {
    return contender;
  }

  @Benchmark
  public int wholeBurst() {
    return burst(
        () -> new CompletableFuture<String>().completeOnTimeout("late", 10, TimeUnit.MILLISECONDS));
  }
}

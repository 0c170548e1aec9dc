package io.github.cdiasync.benchmarks;

import java.util.concurrent.ExecutorService;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;

/** Bursts of calls on whatever each contender uses when it is told nothing. */
@OperationsPerInvocation(Arena.BURST)
public class NoConfiguration extends Arena {
  @Param({"CDI_ASYNC", "SPRING", "SMALLRYE"})
  public Contender contender;

  @Override
  Contender contender() {
    return contender;
  }

  @Override
  @Nullable ExecutorService newExecutor() {
    return null;
  }

  @Benchmark
  public int oneCaller() {
    return burst(DONE);
  }
}

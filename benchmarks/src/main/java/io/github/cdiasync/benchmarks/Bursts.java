package io.github.cdiasync.benchmarks;

import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Threads;

/** Bursts of calls on the same pool of two threads. The time is for one call. */
@OperationsPerInvocation(Arena.BURST)
public class Bursts extends Arena {
  @Param public Contender contender;

  @Override
  Contender contender() {
    return contender;
  }

  @Override
  ExecutorService newExecutor() {
    return Executors.newFixedThreadPool(2);
  }

  @Benchmark
  public int oneCaller() {
    return burst(DONE);
  }

  @Benchmark
  @Threads(4)
  public int fourCallers() {
    return burst(DONE);
  }
}

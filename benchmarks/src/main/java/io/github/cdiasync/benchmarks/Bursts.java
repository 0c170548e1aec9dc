package io.github.cdiasync.benchmarks;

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

package io.github.cdiasync.benchmarks.durable;

import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Threads;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.infra.ThreadParams;

/** Calls a second, sent and run, from four callers that each make bursts of 100. */
@Warmup(iterations = 20, time = 2)
@Measurement(iterations = 5, time = 2)
public class Throughput extends Arena {
  private static final int BURST = 100;

  @Benchmark
  @Threads(CALLERS)
  @OperationsPerInvocation(BURST)
  public void calls(ThreadParams thread) throws Exception {
    call(thread.getThreadIndex(), BURST);
  }
}

package io.github.cdiasync.benchmarks;

import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.Param;

/** One call and its result on an idle pool, with percentiles. */
@BenchmarkMode(Mode.SampleTime)
public class RoundTrip extends Arena {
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
  public String call() {
    return service().call(DONE).join();
  }
}

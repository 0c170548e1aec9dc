package io.github.cdiasync.benchmarks;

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

  @Benchmark
  public String call() {
    return service().call(DONE).join();
  }
}

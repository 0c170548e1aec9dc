package io.github.cdiasync.benchmarks.durable;

import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.Warmup;

/** From a call on an idle queue until it has returned and its body has started. */
@BenchmarkMode(Mode.SampleTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Warmup(iterations = 5, time = 1)
@Measurement(iterations = 4, time = 1)
public class StartDelay extends Arena {

  /** The pause is random, so that calls cannot fall into step with a consumer that polls. */
  @Setup(Level.Invocation)
  public void becomeIdle() {
    awaitEmptyQueue();
    LockSupport.parkNanos(ThreadLocalRandom.current().nextLong(500_000, 2_000_000));
  }

  @Benchmark
  public void oneCall() throws Exception {
    call(0, 1);
  }
}

package io.github.cdiasync.benchmarks;

import java.util.concurrent.ExecutorService;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;

/** One call on a same-thread executor. Add {@code -prof gc} for its bytes. */
public class OneCall extends Arena {
  @Param public Contender contender;

  @Override
  Contender contender() {
    return contender;
  }

  @Override
  ExecutorService newExecutor() {
    return new SameThread();
  }

  @Benchmark
  public String call() {
    return service().call(DONE).join();
  }
}

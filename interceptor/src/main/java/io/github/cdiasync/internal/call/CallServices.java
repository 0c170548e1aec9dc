package io.github.cdiasync.internal.call;

import io.github.cdiasync.internal.future.UnreadFailures;
import io.github.cdiasync.internal.pool.CallbackPool;
import io.github.cdiasync.internal.pool.Job;
import io.github.cdiasync.internal.pool.Pool;
import io.github.cdiasync.internal.stats.FailureLog;
import io.github.cdiasync.internal.stats.Listeners;
import io.github.cdiasync.internal.text.Stacks;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/**
 * What all the calls of one application share.
 *
 * @param pools the application's pools; the engine adds to this list
 */
public record CallServices(
    OpenCalls openCalls,
    Frames frames,
    CallbackPool callbacks,
    Failures failures,
    FailureLog failureLog,
    UnreadFailures unreadFailures,
    Listeners listeners,
    List<Pool> pools,
    boolean recordsCallSites,
    Stacks stacks) {

  /** Work that keeps this thread busy: a call that passes the test, or a job of the named pool. */
  public Optional<Job> currentWork(Predicate<Attempt> test, String poolName) {
    for (Frame frame = frames.current(); frame != null; frame = frame.outer) {
      if (frame instanceof Body body && test.test(body.attempt)) {
        return Optional.of(body.attempt);
      }
    }
    return pools.stream()
        .filter(pool -> pool.name().equals(poolName))
        .flatMap(pool -> pool.currentJob().stream())
        .findFirst();
  }
}

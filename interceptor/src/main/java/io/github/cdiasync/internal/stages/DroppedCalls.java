package io.github.cdiasync.internal.stages;

import io.github.cdiasync.internal.call.Attempt;
import io.github.cdiasync.internal.call.Call;
import io.github.cdiasync.internal.call.Stage;
import io.github.cdiasync.internal.runtime.Engine;
import io.github.cdiasync.internal.time.PeriodicCheck;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.RejectedExecutionHandler;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Finds calls that a plain {@code ExecutorService} has thrown away, which it does without a word on
 * {@code shutdownNow} and under the JDK's discarding policies.
 *
 * <p>A call is lost if it still waits when its executor has terminated. With a {@code
 * ThreadPoolExecutor} that can lose tasks, it is also lost if two checks in a row find it neither
 * queued nor started; one would not do, as a worker may have just taken it.
 */
final class DroppedCalls {
  private final ExecutorService executor;
  private final Stage stage;
  private final Engine engine;
  private final PeriodicCheck check;
  private volatile Set<Attempt> missing = Set.of();

  DroppedCalls(ExecutorService executor, Stage stage, Engine engine) {
    this.executor = executor;
    this.stage = stage;
    this.engine = engine;
    this.check = new PeriodicCheck(engine.timer(), Duration.ofMillis(500), this::checkOnce);
  }

  void accepted(Attempt attempt) {
    if (attempt.isWaiting()) {
      attempt.waitIn(stage);
      check.start();
    }
  }

  boolean isShutDown() {
    try {
      return executor.isShutdown();
    } catch (RuntimeException lifecycleIsHidden) {
      return false;
    }
  }

  private boolean checkOnce() {
    boolean terminated;
    try {
      terminated = executor.isTerminated();
    } catch (RuntimeException lifecycleIsHidden) {
      return false;
    }
    if (terminated) {
      waiting().forEach(attempt -> attempt.dropped("its executor was shut down", null));
    } else if (executor instanceof ThreadPoolExecutor pool && mayLoseTasks(pool)) {
      dropMissing(pool);
    }
    return engine.inFlight() > 0;
  }

  private static boolean mayLoseTasks(ThreadPoolExecutor pool) {
    RejectedExecutionHandler policy = pool.getRejectedExecutionHandler();
    // A subclass may queue a wrapper in place of the call.
    return pool.getClass() == ThreadPoolExecutor.class
        && (pool.isShutdown()
            || policy instanceof ThreadPoolExecutor.DiscardPolicy
            || policy instanceof ThreadPoolExecutor.DiscardOldestPolicy);
  }

  private void dropMissing(ThreadPoolExecutor pool) {
    Set<Attempt> absent = waiting().collect(Collectors.toCollection(LinkedHashSet::new));
    for (Object queued : pool.getQueue().toArray()) {
      if (queued instanceof Attempt attempt) {
        absent.remove(attempt);
      }
    }
    absent.stream()
        .filter(missing::contains)
        .forEach(
            attempt -> attempt.dropped("its executor discarded it, being full or shut down", null));
    missing = absent;
  }

  private Stream<Attempt> waiting() {
    return engine.calls().stream()
        .map(Call::attempt)
        .filter(attempt -> attempt.isWaiting() && attempt.waitsIn(stage));
  }
}

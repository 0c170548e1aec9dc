package io.github.cdiasync.internal.stages;

import io.github.cdiasync.internal.engine.Call;
import io.github.cdiasync.internal.engine.Engine;
import io.github.cdiasync.internal.time.Patrol;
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
 * ThreadPoolExecutor} that can lose tasks, it is also lost if two rounds in a row find it neither
 * queued nor started; one would not do, as a worker may have just taken it.
 */
final class DropWatch {
  private final ExecutorService executor;
  private final Engine engine;
  private final Patrol patrol;
  private volatile Set<Call> missing = Set.of();

  DropWatch(ExecutorService executor, Engine engine) {
    this.executor = executor;
    this.engine = engine;
    this.patrol = new Patrol(engine.timer(), Duration.ofMillis(500), this::look);
  }

  void accepted(Call call) {
    if (call.isWaiting()) {
      call.leftWith(this);
      patrol.start();
    }
  }

  private boolean look() {
    boolean terminated;
    try {
      terminated = executor.isTerminated();
    } catch (RuntimeException lifecycleIsHidden) {
      return false;
    }
    if (terminated) {
      waiting().forEach(call -> call.dropped("its executor was shut down", null));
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
    Set<Call> absent = waiting().collect(Collectors.toCollection(LinkedHashSet::new));
    for (Object queued : pool.getQueue().toArray()) {
      if (queued instanceof Call call) {
        absent.remove(call);
      }
    }
    absent.stream()
        .filter(missing::contains)
        .forEach(call -> call.dropped("its executor discarded it, being full or shut down", null));
    missing = absent;
  }

  private Stream<Call> waiting() {
    return engine.calls().stream().filter(call -> call.isWaiting() && call.isLeftWith(this));
  }
}

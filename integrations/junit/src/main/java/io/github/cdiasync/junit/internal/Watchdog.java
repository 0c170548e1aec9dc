package io.github.cdiasync.junit.internal;

import io.github.cdiasync.internal.engine.Call;
import io.github.cdiasync.internal.time.Deadline;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;

/** Barks when one call has been the oldest in flight for too long. */
final class Watchdog {
  private static final long ROUND = Duration.ofMillis(100).toNanos();

  private final Supplier<List<Call>> calls;
  private final Supplier<Duration> limit;
  private final Runnable bark;
  private final Thread thread = new Thread(this::watch, "cdi-async-test-watchdog");
  private volatile boolean stopped;

  Watchdog(Supplier<List<Call>> calls, Supplier<Duration> limit, Runnable bark) {
    this.calls = calls;
    this.limit = limit;
    this.bark = bark;
  }

  void start() {
    thread.setDaemon(true);
    thread.start();
  }

  void stop() {
    stopped = true;
    LockSupport.unpark(thread);
  }

  private void watch() {
    Call watched = null;
    Deadline deadline = Deadline.after(Duration.ZERO);
    while (!stopped) {
      Call oldest = calls.get().stream().findFirst().orElse(null);
      if (oldest != watched) {
        watched = oldest;
        deadline = Deadline.after(limit.get());
      } else if (oldest != null && deadline.passed()) {
        bark.run();
      }
      LockSupport.parkNanos(ROUND);
    }
  }
}

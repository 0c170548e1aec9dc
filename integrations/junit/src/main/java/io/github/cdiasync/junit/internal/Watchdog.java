package io.github.cdiasync.junit.internal;

import io.github.cdiasync.internal.time.Deadline;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;

/** Barks when the same thing has held a test up for too long. */
final class Watchdog {
  private static final long ROUND = Duration.ofMillis(100).toNanos();

  private final Supplier<Optional<?>> suspect;
  private final Supplier<Duration> limit;
  private final Runnable bark;
  private final Thread thread = new Thread(this::watch, "cdi-async-test-watchdog");
  private volatile boolean stopped;

  Watchdog(Supplier<Optional<?>> suspect, Supplier<Duration> limit, Runnable bark) {
    this.suspect = suspect;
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
    Object watched = null;
    Deadline deadline = Deadline.after(Duration.ZERO);
    while (!stopped) {
      Object now = suspect.get().orElse(null);
      if (now != watched) {
        watched = now;
        deadline = Deadline.after(limit.get());
      } else if (now != null && deadline.passed()) {
        bark.run();
        watched = null;
      }
      LockSupport.parkNanos(ROUND);
    }
  }
}

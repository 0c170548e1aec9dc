package io.github.cdiasync.jdbc.internal;

import io.github.cdiasync.internal.runtime.Engine;
import io.github.cdiasync.internal.text.Log;
import java.time.Duration;
import java.util.concurrent.RejectedExecutionException;

/**
 * Work on the database that is repeated until the stop. A run that hangs holds up only the next.
 */
final class Chore {
  private final Engine engine;
  private final Duration pause;
  private final Runnable work;
  private volatile boolean stopped;

  Chore(Engine engine, Duration pause, Runnable work) {
    this.engine = engine;
    this.pause = pause;
    this.work = work;
  }

  void start() {
    try {
      engine.handOverTimer().schedule(pause, this::run);
    } catch (RejectedExecutionException closed) {
      Log.debug("The application has stopped", closed);
    }
  }

  private void run() {
    if (stopped) {
      return;
    }
    try {
      work.run();
    } catch (RuntimeException failure) { // Callers and consumers report an outage.
      Log.debug("Periodic work on the database failed, and is repeated", failure);
    }
    start();
  }

  void stop() {
    stopped = true;
  }
}

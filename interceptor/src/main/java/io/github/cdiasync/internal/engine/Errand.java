package io.github.cdiasync.internal.engine;

import io.github.cdiasync.internal.pool.Job;
import io.github.cdiasync.internal.pool.Pool;
import java.util.concurrent.RejectedExecutionException;

/** Something for the courier to do. */
final class Errand extends Job {
  private final Runnable work;

  private Errand(Runnable work) {
    this.work = work;
  }

  static void send(Pool courier, Runnable work) {
    try {
      courier.submit(new Errand(work), false);
    } catch (RejectedExecutionException noCourier) {
      work.run();
    }
  }

  @Override
  public void run() {
    work.run();
  }

  @Override
  protected void reject(Throwable cause) {
    work.run();
  }

  @Override
  public String toString() {
    return "Delivering an outcome";
  }
}

package io.github.cdiasync.internal.pool;

import io.github.cdiasync.internal.time.Timer;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadFactory;

/**
 * Runs users' callbacks for threads that must not run them: the timer's, one that is committing, or
 * one of the server's. It never refuses. If it has no thread, the submitter runs the task.
 */
public final class CallbackPool implements Executor {
  private static final int THREADS = 64;
  private static final Duration IDLE_TIME = Duration.ofSeconds(5);
  private static final Capacity UNBOUNDED = new Capacity("callback", Integer.MAX_VALUE, false);

  private final Pool pool;

  public CallbackPool(ThreadFactory threads, Timer timer) {
    pool = new Pool(THREADS, UNBOUNDED, IDLE_TIME, threads, timer);
  }

  @Override
  public void execute(Runnable task) {
    try {
      pool.submit(new Callback(task), false);
    } catch (RejectedExecutionException noThread) {
      task.run();
    }
  }

  /** The tasks that are queued or running. */
  public List<Runnable> tasks() {
    return pool.jobs().stream().map(job -> ((Callback) job).task).toList();
  }

  public boolean isIdle() {
    return pool.isIdle();
  }

  /** Returns the idle threads, which are about to end. */
  public List<Thread> close() {
    return pool.close();
  }

  private static final class Callback extends Job {
    private final Runnable task;

    Callback(Runnable task) {
      this.task = task;
    }

    @Override
    public void run() {
      task.run();
    }

    @Override
    protected void reject(Throwable cause) {
      task.run();
    }

    @Override
    public String toString() {
      return "Delivering an outcome";
    }
  }
}

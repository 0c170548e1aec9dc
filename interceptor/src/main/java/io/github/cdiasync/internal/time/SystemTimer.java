package io.github.cdiasync.internal.time;

import io.github.cdiasync.internal.jvm.OutOfMemory;
import io.github.cdiasync.internal.text.Log;
import java.time.Duration;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** The real timer. Its one thread exists only while an alarm is set, and for a moment after. */
public final class SystemTimer implements Timer {
  private static final Consumer<Runnable> RUN = Runnable::run;

  private final ScheduledThreadPoolExecutor scheduler;

  public SystemTimer(ThreadFactory threads) {
    scheduler = new ScheduledThreadPoolExecutor(1, threads);
    scheduler.setRemoveOnCancelPolicy(true);
    scheduler.setKeepAliveTime(5, TimeUnit.SECONDS);
    scheduler.allowCoreThreadTimeOut(true);
  }

  @Override
  public Alarm schedule(Duration delay, Runnable action) {
    Runnable guarded =
        () -> {
          try {
            OutOfMemory.retry(RUN, action);
          } catch (Throwable failure) {
            Log.error("A timer action failed", failure);
          }
        };
    Future<?> alarm;
    try {
      alarm =
          scheduler.schedule(guarded, TimeUnit.NANOSECONDS.convert(delay), TimeUnit.NANOSECONDS);
    } catch (RuntimeException | VirtualMachineError noThread) {
      throw new RejectedExecutionException("no timer could be set", noThread);
    }
    return () -> alarm.cancel(false);
  }

  /** Drops every alarm and ends the thread. */
  public void close() {
    scheduler.shutdownNow();
  }
}

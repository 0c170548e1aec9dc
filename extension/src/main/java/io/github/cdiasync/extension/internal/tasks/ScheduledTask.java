package io.github.cdiasync.extension.internal.tasks;

import io.github.cdiasync.AsyncAbortedException;
import io.github.cdiasync.AsyncAbortedException.Reason;
import io.github.cdiasync.extension.internal.tasks.Submission.Outcome;
import io.github.cdiasync.internal.time.Timer;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Delayed;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/**
 * A task from one of the {@code schedule} methods, and its future. Each run is a {@link Submission}
 * that waits behind an alarm, and is made only when the run before it is over.
 */
final class ScheduledTask<T extends @Nullable Object> implements ScheduledFuture<T> {
  private final Scheduler scheduler;
  private final PoolExecutor executor;
  private final CapturedTask task;
  private final Callable<T> body;
  private final Timing timing;

  /** Complete once no further run will start. */
  private final CompletableFuture<Outcome<T>> end = new CompletableFuture<>();

  private volatile Run current;

  ScheduledTask(
      Scheduler scheduler,
      PoolExecutor executor,
      CapturedTask task,
      Callable<T> body,
      Timing timing,
      Instant first) {
    this.scheduler = scheduler;
    this.executor = executor;
    this.task = task;
    this.body = body;
    this.timing = timing;
    this.current = new Run(first, null);
  }

  void start() {
    current.begin();
  }

  /** Ends the task, unless it has ended, and tells whether this did it. */
  private boolean finish(Outcome<T> how) {
    boolean first = end.complete(how);
    current.shown.complete(end.join());
    scheduler.ended(this);
    return first;
  }

  /** Ends a waiting task that the drain need not wait for. Tells whether the task still waits. */
  boolean stopUnlessDueWithin(Duration time) {
    Run run = current;
    if (scheduler.hasStopped(timing) || run.timeLeft().compareTo(time) > 0) {
      run.stop();
    }
    return run.isWaiting();
  }

  @Override
  public boolean cancel(boolean mayInterruptIfRunning) {
    CancellationException why = new CancellationException(task.name() + " was cancelled");
    boolean first = finish(new Outcome<>(null, why, Submission.Kind.CANCELLED));
    if (first) {
      current.future.cancel(mayInterruptIfRunning);
    }
    return first;
  }

  @Override
  public boolean isCancelled() {
    return end.isDone() && end.join().kind() == Submission.Kind.CANCELLED;
  }

  @Override
  public boolean isDone() {
    return end.isDone();
  }

  @Override
  public T get() throws InterruptedException, ExecutionException {
    current.awaited();
    return shown().get().report();
  }

  @Override
  public T get(long timeout, TimeUnit unit)
      throws InterruptedException, ExecutionException, TimeoutException {
    if (timeout > 0) {
      current.awaited();
    }
    return shown().get(timeout, unit).report();
  }

  private Future<Outcome<T>> shown() {
    return timing.kind() == Timing.Kind.TRIGGERED && !end.isDone() ? current.shown : end;
  }

  @Override
  public long getDelay(TimeUnit unit) {
    return unit.convert(current.timeLeft());
  }

  @Override
  public int compareTo(Delayed other) {
    return other == this
        ? 0
        : Long.compare(getDelay(TimeUnit.NANOSECONDS), other.getDelay(TimeUnit.NANOSECONDS));
  }

  @Override
  public String toString() {
    return "The scheduled future of " + task.name();
  }

  private final class Run extends Submission<T> {
    /** This run's outcome, once it is known whether another run follows. */
    final CompletableFuture<Outcome<T>> shown = new CompletableFuture<>();

    private final Instant due;
    private final Timing.@Nullable LastRun last;
    private volatile Timer.@Nullable Alarm alarm;
    private volatile boolean skipped;

    /** Only the worker touches it. */
    private Instant start;

    Run(Instant due, Timing.@Nullable LastRun last) {
      super(ScheduledTask.this.executor, scheduler.pool(), task, body);
      this.due = due;
      this.last = last;
      this.start = due;
    }

    Duration timeLeft() {
      return Duration.between(timing.now(), due);
    }

    /** This run is the current one by now, so a cancel or a stop that this misses will find it. */
    void begin() {
      whenEnded(
          how -> {
            cancelAlarm();
            if (endsTheTask(how)) {
              finish(how);
            }
          });
      task.events().submitted(ScheduledTask.this);
      if (end.isDone()) {
        future.cancel(false);
      } else if (scheduler.hasStopped(timing)) {
        stop();
      } else {
        queueWhenDue();
      }
    }

    private boolean endsTheTask(Outcome<T> how) {
      return switch (timing.kind()) {
        case ONCE -> true;
        case PERIODIC -> how.failure() != null;
        case TRIGGERED -> how.kind() != Kind.RAN && !skipped;
      };
    }

    /** An alarm that rings early, since the clock has been set back, is set again. */
    private void queueWhenDue() {
      Duration left = timeLeft();
      try {
        if (left.compareTo(Duration.ZERO) <= 0) {
          submit(false);
          return;
        }
        alarm = timing.timer().schedule(left, this::queueWhenDue);
        if (isSkipped()) {
          cancelAlarm();
        }
      } catch (RejectedExecutionException refusal) {
        refused(refusal);
      }
    }

    private void cancelAlarm() {
      Timer.Alarm set = alarm;
      if (set != null) {
        set.cancel();
      }
    }

    /** The run has been skipped, and its caller has moved on. */
    private void refused(RejectedExecutionException refusal) {
      Reason reason = executor.engine().isClosed() ? Reason.SHUTDOWN : Reason.REJECTED;
      aborted(new AsyncAbortedException(reason, describe() + " was refused", refusal), false);
    }

    @Override
    protected void aborted(AsyncAbortedException cause, boolean started) {
      super.aborted(cause, started);
      if (cause.reason() != Reason.SHUTDOWN) {
        log(" did not run, and will not run again", cause);
      }
    }

    void stop() {
      if (skip()) {
        if (timing.kind() == Timing.Kind.ONCE) {
          scheduler.neverRan();
        }
        aborted(
            executor
                .engine()
                .shutdownFailure(describe() + " will not run: the application stopped"),
            false);
      }
    }

    @Override
    Future<?> shownFuture() {
      return ScheduledTask.this;
    }

    @Override
    @Nullable ExecutionException reasonToSkip() {
      ExecutionException why = timing.reasonToSkip(last, due, task.context());
      skipped = why != null;
      if (why != null && why.getCause() != null) {
        log(" was skipped, because its trigger failed", why.getCause());
      }
      start = timing.now();
      return why;
    }

    /** Nobody is likely to read the future of a task that repeats. */
    @Override
    void failed(Throwable failure) {
      if (timing.kind() == Timing.Kind.ONCE) {
        super.failed(failure);
      } else {
        log(endsTheTask(outcome()) ? " failed, and will not run again" : " failed", failure);
      }
    }

    private void log(String what, Throwable failure) {
      executor.engine().failureLog().error(describe() + what, failure);
    }

    /** The future is settled first, since the listener may read it. */
    @Override
    void tellDone() {
      Outcome<T> how = outcome();
      Run next = end.isDone() || endsTheTask(how) ? null : following(how);
      if (next == null) {
        finish(how);
      }
      shown.complete(how);
      super.tellDone();
      if (next != null && !end.isDone()) {
        current = next;
        if (end.isDone()) {
          finish(how); // For whoever has begun to wait for the next run.
        }
        next.begin();
      }
    }

    private @Nullable Run following(Outcome<T> how) {
      Timing.LastRun over = new Timing.LastRun(due, start, timing.now(), how.value());
      try {
        Instant next = timing.next(over, task.context());
        return next == null ? null : new Run(next, over);
      } catch (Throwable failure) {
        log(" will not run again, because its trigger failed", failure);
        finish(new Outcome<>(null, executor.abortion(failure), Kind.ABORTED));
        return null;
      }
    }
  }
}

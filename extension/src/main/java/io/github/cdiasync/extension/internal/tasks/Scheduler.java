package io.github.cdiasync.extension.internal.tasks;

import static java.util.Objects.requireNonNull;

import io.github.cdiasync.internal.context.Snapshot;
import io.github.cdiasync.internal.pool.Capacity;
import io.github.cdiasync.internal.pool.Pool;
import io.github.cdiasync.internal.runtime.Engine;
import io.github.cdiasync.internal.runtime.Stoppable;
import io.github.cdiasync.internal.runtime.Task;
import io.github.cdiasync.internal.text.Log;
import io.github.cdiasync.internal.text.Names;
import io.github.cdiasync.internal.time.Timer;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the scheduled tasks of one executor. Their runs have a pool of their own, since Jakarta
 * Concurrency exempts them from {@code maxAsync}.
 */
public final class Scheduler implements Stoppable {
  private final Engine engine;
  private final Pool pool;
  private final Capacity capacity;
  private final Timer delays;
  private final Timer schedules;
  private final Set<ScheduledTask<?>> open = ConcurrentHashMap.newKeySet();
  private final AtomicInteger neverRan = new AtomicInteger();
  private volatile boolean stopping;

  /**
   * Makes a scheduler that stops with the engine.
   *
   * @param capacity the executor's, whose queue size also bounds the number of scheduled tasks
   * @param delays the timer for tasks that run once
   * @param schedules the timer for all others
   */
  public Scheduler(Engine engine, Pool pool, Capacity capacity, Timer delays, Timer schedules) {
    this.engine = engine;
    this.pool = pool;
    this.capacity = capacity;
    this.delays = delays;
    this.schedules = schedules;
    engine.stopAtShutdown(this);
  }

  public Pool pool() {
    return pool;
  }

  /** The timer for tasks that repeat. */
  public Timer timer() {
    return schedules;
  }

  public Timing once(long delay, TimeUnit unit) {
    return new ElapsedTiming(Timing.Kind.ONCE, delays, duration(delay, unit), last -> null);
  }

  public Timing atFixedRate(long initialDelay, long period, TimeUnit unit) {
    return periodic(initialDelay, period, unit, Timing.LastRun::due);
  }

  public Timing withFixedDelay(long initialDelay, long delay, TimeUnit unit) {
    return periodic(initialDelay, delay, unit, Timing.LastRun::end);
  }

  private Timing periodic(
      long initialDelay,
      long period,
      TimeUnit unit,
      Function<Timing.LastRun, Instant> countedFrom) {
    if (period <= 0) {
      throw new IllegalArgumentException("The time between runs must be positive, not " + period);
    }
    return new ElapsedTiming(
        Timing.Kind.PERIODIC,
        schedules,
        duration(initialDelay, unit),
        last -> countedFrom.apply(last).plus(duration(period, unit)));
  }

  private static Duration duration(long amount, TimeUnit unit) {
    return Duration.ofNanos(Math.max(0, unit.toNanos(amount)));
  }

  /**
   * Captures the caller's context, and schedules the first run.
   *
   * @param task the object as the application gave it
   * @throws RejectedExecutionException if the task is refused
   */
  public <T extends @Nullable Object> ScheduledFuture<T> schedule(
      PoolExecutor executor, Object task, Callable<T> body, Timing timing) {
    CapturedTask captured = CapturedTask.of(executor, requireNonNull(task, "task"));
    if (hasStopped(timing)) {
      throw Task.refusal(executor.pool(), "the application has stopped", null);
    }
    // A queue size of zero means that nothing waits for a thread, and is no bound for these.
    if (capacity.queueSize() > 0 && open.size() >= capacity.queueSize()) {
      throw Task.refusal(
          executor.pool(),
          capacity.queueSize()
              + " tasks are scheduled already. Cancel some, or raise its queue-size",
          null);
    }
    ScheduledTask<T> scheduled =
        new ScheduledTask<>(this, executor, captured, body, timing, firstRun(executor, timing));
    open.add(scheduled);
    scheduled.start();
    return scheduled;
  }

  private static Instant firstRun(PoolExecutor executor, Timing timing) {
    Instant first;
    try {
      first = timing.next(null, Snapshot.NONE);
    } catch (RuntimeException cause) {
      throw Task.refusal(executor.pool(), "its trigger failed: " + cause, cause);
    }
    if (first == null) {
      throw Task.refusal(executor.pool(), "its trigger has no time for a first run", null);
    }
    return first;
  }

  /** Whether such a task gets no further run. One that runs once may still do so in the drain. */
  boolean hasStopped(Timing timing) {
    return engine.isClosed() || (stopping && timing.kind() != Timing.Kind.ONCE);
  }

  void ended(ScheduledTask<?> task) {
    open.remove(task);
  }

  /** Counts a task that was to run once, and that shutdown has ended. */
  void neverRan() {
    neverRan.incrementAndGet();
  }

  @Override
  public boolean drain(Duration timeLeft) {
    stopping = true;
    boolean waits = false;
    for (ScheduledTask<?> task : open) {
      waits |= task.stopUnlessDueWithin(timeLeft);
    }
    return waits;
  }

  @Override
  public List<Thread> close() {
    drain(Duration.ZERO);
    if (neverRan.get() > 0) {
      Log.warn(
          "Shutdown ended "
              + neverRan.get()
              + " delayed task(s) of executor "
              + Names.quote(capacity.executorName())
              + " that were not due in time.");
    }
    return List.of();
  }
}

package io.github.cdiasync.extension.internal.managed;

import static java.util.Objects.requireNonNull;

import io.github.cdiasync.extension.internal.tasks.PoolContext;
import io.github.cdiasync.extension.internal.tasks.Scheduler;
import io.github.cdiasync.extension.internal.tasks.Timing;
import io.github.cdiasync.extension.internal.tasks.Workers;
import io.github.cdiasync.internal.time.Timer;
import jakarta.enterprise.concurrent.ManagedScheduledExecutorService;
import jakarta.enterprise.concurrent.ManagedTask;
import jakarta.enterprise.concurrent.Trigger;
import java.util.concurrent.Callable;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.TimeUnit;

/** A pool of ours as a {@link ManagedScheduledExecutorService}. */
final class ManagedScheduledPool extends ManagedPool implements ManagedScheduledExecutorService {
  private static final long serialVersionUID = 1L;

  ManagedScheduledPool(Workers workers, PoolContext context) {
    super(workers, context);
  }

  private Scheduler scheduler() {
    return workers().scheduler().get();
  }

  @Override
  public ScheduledFuture<?> schedule(Runnable task, long delay, TimeUnit unit) {
    return schedule(task, scheduler().once(delay, unit));
  }

  @Override
  public <V> ScheduledFuture<V> schedule(Callable<V> task, long delay, TimeUnit unit) {
    return scheduler().schedule(this, task, task, scheduler().once(delay, unit));
  }

  @Override
  public ScheduledFuture<?> scheduleAtFixedRate(
      Runnable task, long initialDelay, long period, TimeUnit unit) {
    return schedule(task, scheduler().atFixedRate(initialDelay, period, unit));
  }

  @Override
  public ScheduledFuture<?> scheduleWithFixedDelay(
      Runnable task, long initialDelay, long delay, TimeUnit unit) {
    return schedule(task, scheduler().withFixedDelay(initialDelay, delay, unit));
  }

  @Override
  public ScheduledFuture<?> schedule(Runnable task, Trigger trigger) {
    return schedule(task, timing(task, trigger));
  }

  @Override
  public <V> ScheduledFuture<V> schedule(Callable<V> task, Trigger trigger) {
    return scheduler().schedule(this, task, task, timing(task, trigger));
  }

  private ScheduledFuture<?> schedule(Runnable task, Timing timing) {
    return scheduler().schedule(this, task, Executors.callable(task), timing);
  }

  private Timing timing(Object task, Trigger trigger) {
    Timer timer = scheduler().timer();
    return new TriggerTiming(
        requireNonNull(trigger, "trigger"),
        timer,
        timer.now(),
        propertiesOf(task).get(ManagedTask.IDENTITY_NAME));
  }
}

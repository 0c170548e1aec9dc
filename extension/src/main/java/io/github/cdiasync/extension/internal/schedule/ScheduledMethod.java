package io.github.cdiasync.extension.internal.schedule;

import static java.util.Objects.requireNonNull;

import io.github.cdiasync.AsyncAdmin;
import io.github.cdiasync.AsyncCall;
import io.github.cdiasync.internal.call.Ending;
import io.github.cdiasync.internal.call.MethodPlan;
import io.github.cdiasync.internal.future.ContextualFuture;
import io.github.cdiasync.internal.future.Results;
import io.github.cdiasync.internal.runtime.Engine;
import io.github.cdiasync.internal.text.Log;
import io.github.cdiasync.internal.time.Timer;
import java.lang.reflect.InvocationTargetException;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Calls one method at the times of its schedule, from {@link #start} to {@link #stop}. */
public final class ScheduledMethod implements RunningSchedule {
  private final AsyncCall run;
  private final Recurrence recurrence;
  private final Caller bean;
  private final BooleanSupplier startFailed;
  private final MethodPlan plan;
  private final Engine engine;
  private final Timer timer;
  private final Executor callers;

  /** Whether a thread is making a call, which the counters may not show yet. */
  private volatile boolean calling;

  // Guarded by this.
  private Timer.@Nullable Alarm alarm;
  private boolean stopped;
  private @Nullable Instant nextRun;
  private @Nullable Instant lastRun;

  /**
   * Makes a schedule that has not started.
   *
   * @param callers makes the calls, which runs users' code, such as decorators
   */
  public ScheduledMethod(
      AsyncCall run,
      Recurrence recurrence,
      Caller bean,
      BooleanSupplier startFailed,
      MethodPlan plan,
      Engine engine,
      Timer timer,
      Executor callers) {
    this.run = run;
    this.recurrence = recurrence;
    this.bean = bean;
    this.startFailed = startFailed;
    this.plan = plan;
    this.engine = engine;
    this.timer = timer;
    this.callers = callers;
  }

  /** Equal for the same method of the same loaded class. */
  Object id() {
    return List.of(run.beanClass(), run.method());
  }

  /** Does nothing if the schedule has started before. */
  public synchronized void start() {
    if (alarm == null && !stopped) {
      Instant now = timer.now();
      Instant first = recurrence.next(now, now);
      setAlarm(first, now);
      Log.info(run + " runs " + recurrence + ", next at " + first.truncatedTo(ChronoUnit.MILLIS));
    }
  }

  private synchronized void setAlarm(Instant due, Instant now) {
    if (!stopped) {
      nextRun = due;
      alarm = timer.schedule(Duration.between(now, due), () -> ring(due));
    }
  }

  private void ring(Instant planned) {
    if (startFailed.getAsBoolean()) {
      stop();
      return;
    }
    Instant now = timer.now();
    Instant due = now.isBefore(planned) ? recurrence.afterSetBack(planned, now) : planned;
    if (now.isBefore(due)) {
      setAlarm(due, now);
      return;
    }
    setAlarm(recurrence.next(due, now), now);
    callers.execute(this::runUnlessUnderWay);
  }

  private void runUnlessUnderWay() {
    if (begin()) {
      callAndEnd();
    } else {
      skip();
    }
  }

  /** Tells whether a call may be made. If so, {@link #callAndEnd} must follow. */
  private synchronized boolean begin() {
    if (calling || plan.counters().isUnderWay()) {
      return false;
    }
    calling = true;
    lastRun = timer.now();
    return true;
  }

  private void callAndEnd() {
    try {
      if (!isStopped()) {
        call();
      }
    } finally {
      calling = false;
    }
  }

  @Override
  public String method() {
    return plan.name();
  }

  @Override
  public synchronized AsyncAdmin.Schedule describe() {
    Instant next = nextRun == null ? recurrence.next(timer.now(), timer.now()) : nextRun;
    return new AsyncAdmin.Schedule(
        method(), recurrence.toString(), Optional.ofNullable(lastRun), next);
  }

  /** The call is made where the regular ones are, so it has nothing of the operator's context. */
  @Override
  public boolean runNow() {
    if (!begin()) {
      return false;
    }
    callers.execute(this::callAndEnd);
    return true;
  }

  private void skip() {
    plan.counters().skipped();
    engine.listeners().skipped(run);
  }

  /** Nobody else would see a refusal, or read a future. */
  private void call() {
    try {
      if (bean.call() instanceof CompletionStage<?> result) {
        ContextualFuture.relay(
            result,
            (value, failure) -> {
              if (failure != null && !engine.isClosed() && !Ending.isCancelOf(run, failure)) {
                failed(Results.unwrap(failure));
              }
            });
      }
    } catch (InvocationTargetException refused) {
      failed(requireNonNull(refused.getCause()));
    } catch (ReflectiveOperationException | RuntimeException | Error noBean) {
      failed(noBean);
    }
  }

  private void failed(Throwable cause) {
    engine.failures().reportRun(plan, run, cause);
  }

  private synchronized boolean isStopped() {
    return stopped;
  }

  public synchronized void stop() {
    stopped = true;
    if (alarm != null) {
      alarm.cancel();
    }
  }

  /** Calls the method, as any caller of the bean would. */
  @FunctionalInterface
  public interface Caller {
    @Nullable Object call() throws ReflectiveOperationException;
  }
}

package io.github.cdiasync.internal.stages;

import static java.util.Objects.requireNonNull;

import io.github.cdiasync.internal.call.Attempt;
import io.github.cdiasync.internal.call.Call;
import io.github.cdiasync.internal.call.Ending;
import io.github.cdiasync.internal.call.Repetition;
import io.github.cdiasync.internal.call.Stage;
import io.github.cdiasync.internal.future.CallFuture;
import io.github.cdiasync.internal.future.ContextualFuture;
import io.github.cdiasync.internal.future.ProvisionalFuture;
import io.github.cdiasync.internal.future.Results;
import io.github.cdiasync.internal.pool.Capacity;
import io.github.cdiasync.internal.runtime.Engine;
import io.github.cdiasync.internal.runtime.Stoppable;
import io.github.cdiasync.internal.runtime.TimedQueue;
import io.github.cdiasync.internal.time.Timer;
import io.github.cdiasync.internal.time.Timetable;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Runs a call's method at each time of a timetable, until the method returns a result or throws, or
 * the call's future is completed. Each run is an attempt. Between runs the call is not in flight.
 */
public final class Repeats implements Repetition, Stoppable {
  private final Engine engine;
  private final Timetable times;
  private final boolean ownTransaction;
  private final QueueLimit room;
  private final Stage next;
  private final TimedQueue queue;
  private final Map<Call, Series> open = new ConcurrentHashMap<>();
  private volatile boolean stopping;

  /**
   * Makes the stage.
   *
   * @param ownTransaction whether the method has a transaction, for whose commit its outcome waits
   */
  public Repeats(
      Engine engine,
      Timer timer,
      Timetable times,
      boolean ownTransaction,
      Capacity capacity,
      Stage next) {
    this.engine = engine;
    this.times = times;
    this.ownTransaction = ownTransaction;
    this.room = new QueueLimit(capacity);
    this.next = next;
    this.queue = engine.newTimedQueue(timer, true, next, this::count);
    engine.stopAtShutdown(this);
  }

  /** The stage of this kind in a chain, if there is one. */
  public static @Nullable Repeats in(@Nullable Stage chain) {
    return chain == null ? null : chain instanceof Repeats found ? found : in(chain.next());
  }

  private void count(Attempt attempt, int change) {
    Call call = attempt.call();
    room.count(change);
    if (attempt.isFirst()) {
      call.plan().counters().notYetDue(change);
    }
    if (change > 0) {
      call.services().openCalls().stopCounting();
    } else {
      call.services().openCalls().resumeCounting();
    }
  }

  @Override
  public Stage next() {
    return next;
  }

  @Override
  public Wait waitsFor() {
    return Wait.TIME;
  }

  @Override
  public void accept(Attempt attempt, boolean onCaller) {
    room.admit(attempt, onCaller);
    Call call = attempt.call();
    CallFuture<?> callers = call.future();
    CompletableFuture<?> result =
        callers == null
            ? new CompletableFuture<>()
            : ownTransaction ? ProvisionalFuture.of(callers) : callers;
    open.put(call, new Series(result));
    if (attempt.isEnded()) {
      open.remove(call);
      return;
    }
    CompletableFuture<?> unread = result instanceof CallFuture<?> own ? own.follower() : result;
    ContextualFuture.relay(unread, (value, failure) -> endIfWaiting(call.attempt(), result));
    attempt.waitIn(this);
    repeat(attempt);
  }

  @Override
  public void repeat(Attempt attempt) {
    Series series = open.get(attempt.call());
    if (series == null) {
      return;
    }
    try {
      Timetable.Slot slot = times.after(queue.now());
      series.slot = slot;
      queue.add(attempt, slot.due());
    } catch (RuntimeException noTime) {
      attempt.reject(noTime);
    }
    if (series.result.isDone()) {
      endIfWaiting(attempt, series.result);
    } else if (stopping) {
      attempt.abort(Ending.cancelled(attempt.call()));
    }
  }

  /** The future has been completed from outside a run. A running attempt sees that by itself. */
  private static void endIfWaiting(Attempt attempt, CompletableFuture<?> result) {
    Call call = attempt.call();
    if (call.isEnded() || !attempt.skip()) {
      return;
    }
    if (result instanceof ProvisionalFuture<?> provisional) {
      provisional.confirm(provisional);
    }
    Throwable failure = call.returnsFuture() ? null : Results.failureOf(result);
    call.endLater(failure == null ? Ending.cancelled(call) : Ending.failed(failure), false);
  }

  /** Does one run, on its worker, and returns what {@link Conventions#proceed} should. */
  public @Nullable Object run(Run method) throws Throwable {
    Call call = requireNonNull(engine.currentCall());
    Series series = open.get(call);
    if (series == null) {
      return null;
    }
    CompletableFuture<?> result = series.result;
    Object returned = result.isDone() || isTooLate(call, series) ? null : method.with(result);
    if (returned == null && !result.isDone()) {
      return this;
    }
    Object outcome = returned == null ? result : returned;
    if (result instanceof ProvisionalFuture<?> provisional) {
      return provisional.confirm(outcome);
    }
    return call.returnsFuture() ? outcome : Results.await(result);
  }

  private boolean isTooLate(Call call, Series series) {
    Timetable.Slot slot = requireNonNull(series.slot);
    boolean late = Duration.between(slot.due(), queue.now()).compareTo(slot.tolerance()) > 0;
    if (late) {
      engine.failureLog().warn(call + " skipped a run that could not start in time", null);
    }
    return late;
  }

  @Override
  public Optional<Duration> timeLeft(Attempt attempt) {
    return queue.timeLeft(attempt);
  }

  @Override
  public void ended(Attempt attempt) {
    open.remove(attempt.call());
    queue.remove(attempt);
  }

  /** Most such calls are meant to last as long as the application, so a stop is no failure. */
  @Override
  public boolean drain(Duration timeLeft) {
    stopping = true;
    open.keySet().forEach(call -> call.attempt().abort(Ending.cancelled(call)));
    return false;
  }

  /** One run of the method, which can reach the given future. */
  @FunctionalInterface
  public interface Run {
    @Nullable Object with(CompletableFuture<?> result) throws Throwable;
  }

  /** What lasts from one run of a call to the next. */
  private static final class Series {
    /** The future that the method sees. */
    final CompletableFuture<?> result;

    volatile Timetable.@Nullable Slot slot;

    Series(CompletableFuture<?> result) {
      this.result = result;
    }
  }
}

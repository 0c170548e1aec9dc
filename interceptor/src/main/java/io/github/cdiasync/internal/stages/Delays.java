package io.github.cdiasync.internal.stages;

import io.github.cdiasync.internal.call.Attempt;
import io.github.cdiasync.internal.call.Call;
import io.github.cdiasync.internal.call.Stage;
import io.github.cdiasync.internal.pool.Capacity;
import io.github.cdiasync.internal.runtime.Engine;
import io.github.cdiasync.internal.runtime.TimedQueue;
import io.github.cdiasync.internal.time.Timer;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;

/** Keeps a call until its {@code delay} has passed and the time of its {@code At} has come. */
public final class Delays implements Stage {
  /** Stands for any later time, such as {@code Instant.MAX}, on which arithmetic would overflow. */
  private static final Instant LATEST = Instant.parse("9999-12-31T00:00:00Z");

  private final Duration delay;
  private final QueueLimit room;
  private final Stage next;
  private final TimedQueue queue;

  /** Takes a delay of zero for none, and whether calls can have a time of their own. */
  public Delays(
      Engine engine, Timer timer, Duration delay, boolean hasTimes, Capacity capacity, Stage next) {
    this.delay = delay;
    this.room = new QueueLimit(capacity);
    this.next = next;
    this.queue = engine.newTimedQueue(timer, hasTimes, next, this::count);
  }

  /** A call that is not yet due is not in flight. */
  private void count(Attempt attempt, int change) {
    Call call = attempt.call();
    room.count(change);
    call.plan().counters().notYetDue(change);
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
    Instant now = queue.now();
    Instant earliest = now.plus(delay);
    Instant own = attempt.call().invocation().dueAt(now);
    Instant due = own == null || own.isBefore(earliest) ? earliest : own;
    if (due.isAfter(now)) {
      room.admit(attempt, onCaller);
      attempt.waitIn(this);
      queue.add(attempt, due.isAfter(LATEST) ? LATEST : due);
    } else {
      next.accept(attempt, onCaller);
    }
  }

  @Override
  public Optional<Duration> timeLeft(Attempt attempt) {
    return queue.timeLeft(attempt);
  }

  @Override
  public void ended(Attempt attempt) {
    if (attempt.isSkipped()) {
      queue.remove(attempt);
    }
  }
}

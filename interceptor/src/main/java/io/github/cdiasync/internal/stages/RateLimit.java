package io.github.cdiasync.internal.stages;

import static java.util.Objects.requireNonNull;

import io.github.cdiasync.internal.call.Attempt;
import io.github.cdiasync.internal.call.Stage;
import io.github.cdiasync.internal.deadlock.Origin;
import io.github.cdiasync.internal.deadlock.Waiters;
import io.github.cdiasync.internal.pool.Capacity;
import io.github.cdiasync.internal.time.Timer;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Lets at most a number of attempts start in any window of time. Several methods may share it.
 *
 * <p>An attempt counts from when it leaves for its executor until one window after its real start.
 * So attempts that have queued at a busy executor cannot start in a burst.
 */
public final class RateLimit {
  private final int count;
  private final long window;
  private final Timer timer;

  // Guarded by this.
  private final Map<Attempt, RateStage> queue = new LinkedHashMap<>();
  private final Set<Attempt> onTheirWay = new HashSet<>();
  private final Deque<Long> starts = new ArrayDeque<>();
  private Timer.@Nullable Alarm alarm;

  private final Waiters waiters = new Waiters();

  /** Only one thread passes attempts on at a time, which keeps their order. */
  private boolean admitting;

  public RateLimit(int count, Duration window, Timer timer) {
    this.count = count;
    this.window = window.toNanos();
    this.timer = timer;
  }

  /** The stage in which a method's attempts wait for the rate before they go on to {@code next}. */
  public Stage before(Stage next, Capacity capacity) {
    return new RateStage(next, new QueueLimit(capacity));
  }

  /** The waiting attempts that cannot start within the given time. */
  public synchronized List<Attempt> dueAfter(Duration time) {
    long now = timer.nanoTime();
    long limit = Math.max(0, Math.min(time.toNanos(), Long.MAX_VALUE / 2));
    // Each of the count permits can be used once in each window, from when it is free.
    double possible =
        Math.max(0, count - starts.size()) * (Math.floor((double) limit / window) + 1);
    for (long start : starts) {
      possible += Math.max(0, Math.floorDiv(limit + now - start, window));
    }
    return queue.keySet().stream().skip(Math.max(0, (long) possible - onTheirWay.size())).toList();
  }

  private boolean allowsOneMore() {
    long now = timer.nanoTime();
    while (!starts.isEmpty() && now - starts.getFirst() >= window) {
      starts.removeFirst();
    }
    return onTheirWay.size() + starts.size() < count;
  }

  /** Sees that an alarm is set for the oldest start, if and only if an attempt waits for it. */
  private void updateAlarm() {
    if (queue.isEmpty() && alarm != null) {
      alarm.cancel();
      alarm = null;
    } else if (!queue.isEmpty() && alarm == null && !starts.isEmpty()) {
      alarm =
          timer.schedule(
              Duration.ofNanos(window - (timer.nanoTime() - starts.getFirst())), this::ring);
    }
  }

  private void ring() {
    synchronized (this) {
      alarm = null;
    }
    admitWhileAllowed();
  }

  private void admitWhileAllowed() {
    synchronized (this) {
      if (admitting || queue.isEmpty()) {
        return;
      }
      admitting = true;
    }
    for (Map.Entry<Attempt, RateStage> first = admitFirst(); first != null; first = admitFirst()) {
      first.getKey().handOverWithoutRunning(first.getValue().next);
    }
  }

  private synchronized Map.@Nullable Entry<Attempt, RateStage> admitFirst() {
    if (queue.isEmpty() || !allowsOneMore()) {
      admitting = false;
      updateAlarm();
      return null;
    }
    Attempt first = queue.keySet().iterator().next();
    RateStage stage = requireNonNull(queue.get(first));
    dequeue(first);
    onTheirWay.add(first);
    waiters.need(first.call());
    return Map.entry(first, stage);
  }

  /** Tells whether the attempt was in the queue. */
  private boolean dequeue(Attempt attempt) {
    RateStage stage = queue.remove(attempt);
    if (stage == null) {
      return false;
    }
    stage.room.count(-1);
    waiters.remove(attempt);
    return true;
  }

  private final class RateStage implements Stage {
    private final Stage next;
    private final QueueLimit room;

    RateStage(Stage next, QueueLimit room) {
      this.next = next;
      this.room = room;
    }

    @Override
    public Stage next() {
      return next;
    }

    @Override
    public Wait waitsFor() {
      return Wait.RATE;
    }

    @Override
    public void accept(Attempt attempt, boolean onCaller) {
      if (passOrQueue(attempt, onCaller)) {
        next.accept(attempt, onCaller);
      } else if (attempt.call().isNested()) {
        hurry(attempt);
      }
    }

    private boolean passOrQueue(Attempt attempt, boolean onCaller) {
      while (true) {
        synchronized (RateLimit.this) {
          if (attempt.isEnded()) {
            return false;
          }
          if (queue.isEmpty() && !admitting && allowsOneMore()) {
            onTheirWay.add(attempt);
            return true;
          }
          if (room.tryAdmit(attempt)) {
            attempt.waitIn(this);
            queue.put(attempt, this);
            room.count(1);
            updateAlarm();
            return false;
          }
        }
        room.awaitRoom(attempt, onCaller);
      }
    }

    /** The attempts on their way use up the rate until they have started. */
    @Override
    public void hurry(Attempt attempt) {
      List<Attempt> ahead;
      Origin threads;
      synchronized (RateLimit.this) {
        if (!queue.containsKey(attempt)) {
          return;
        }
        boolean first = waiters.isEmpty();
        threads = waiters.add(attempt, attempt.call());
        if (!first || threads == null) {
          return; // Spares each of a body's many calls a pass over all the attempts on their way.
        }
        ahead = List.copyOf(onTheirWay);
      }
      for (Attempt other : ahead) {
        other.call().isNeededBy(threads);
      }
    }

    @Override
    public List<Attempt> withdrawWaiting() {
      synchronized (RateLimit.this) {
        List<Attempt> own = queue.keySet().stream().filter(a -> queue.get(a) == this).toList();
        own.forEach(RateLimit.this::dequeue);
        updateAlarm();
        return own;
      }
    }

    @Override
    public void starting(Attempt attempt) {
      synchronized (RateLimit.this) {
        onTheirWay.remove(attempt);
        starts.addLast(timer.nanoTime());
        updateAlarm();
      }
    }

    @Override
    public void ended(Attempt attempt) {
      synchronized (RateLimit.this) {
        if (dequeue(attempt)) {
          updateAlarm();
        }
      }
    }

    @Override
    public boolean holdsPermits() {
      return true;
    }

    /** An attempt that never reached its method has used up nothing. */
    @Override
    public void released(Attempt attempt) {
      synchronized (RateLimit.this) {
        if (!onTheirWay.remove(attempt)) {
          return;
        }
      }
      admitWhileAllowed();
    }
  }
}

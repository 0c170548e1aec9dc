package io.github.cdiasync.internal.stages;

import static java.util.Objects.requireNonNull;

import io.github.cdiasync.internal.call.Attempt;
import io.github.cdiasync.internal.call.Call;
import io.github.cdiasync.internal.call.Stage;
import io.github.cdiasync.internal.deadlock.Origin;
import io.github.cdiasync.internal.deadlock.Waiters;
import io.github.cdiasync.internal.jvm.OutOfMemory;
import io.github.cdiasync.internal.pool.Capacity;
import io.github.cdiasync.internal.pool.Job;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A number of permits, and the queue of attempts that wait for one. Several methods may share a
 * limit, each with its own executor.
 */
public final class ConcurrencyLimit {
  private static final BiConsumer<ConcurrencyLimit, Call> ADMIT = ConcurrencyLimit::admitWhileFree;

  private final int permits;
  private final boolean countsOnlyBodies;
  private final ReentrantLock lock = new ReentrantLock();
  private final Condition room = lock.newCondition();
  private final Set<Attempt> holders = new HashSet<>();

  /** Each waiting attempt, with the stage that it goes on to. */
  private final Map<Attempt, Stage> queue = new LinkedHashMap<>();

  private final Waiters waiters = new Waiters();

  /** An executor may run an attempt on the thread that admits it. This prevents a recursion. */
  private final Set<Thread> admitting = new HashSet<>();

  public ConcurrencyLimit(int permits) {
    this(permits, false);
  }

  private ConcurrencyLimit(int permits, boolean countsOnlyBodies) {
    this.permits = permits;
    this.countsOnlyBodies = countsOnlyBodies;
  }

  /** A limit whose permit is free once the body has returned, even with an unfinished stage. */
  public static ConcurrencyLimit ofBodies(int permits) {
    return new ConcurrencyLimit(permits, true);
  }

  /** The stage in which a method's attempts take a permit before they go on to {@code next}. */
  public Stage before(Stage next, Capacity capacity) {
    return new LimitStage(next, capacity);
  }

  private final class LimitStage implements Stage {
    private final Stage next;
    private final Capacity capacity;

    LimitStage(Stage next, Capacity capacity) {
      this.next = next;
      this.capacity = capacity;
    }

    @Override
    public Stage next() {
      return next;
    }

    @Override
    public void accept(Attempt attempt, boolean onCaller) {
      if (acquireOrQueue(attempt, onCaller)) {
        next.accept(attempt, onCaller);
      } else if (attempt.call().isNested()) {
        hurry(attempt);
      }
    }

    private boolean acquireOrQueue(Attempt attempt, boolean mayBlock) {
      lock.lock();
      try {
        awaitRoom(attempt, mayBlock);
        if (attempt.isEnded()) {
          room.signal();
          return false;
        }
        if (holders.size() < permits && queue.isEmpty()) {
          holders.add(attempt);
          return true;
        }
        attempt.waitIn(this);
        queue.put(attempt, next);
        return false;
      } finally {
        lock.unlock();
      }
    }

    private void awaitRoom(Attempt attempt, boolean mayBlock) {
      while (!attempt.isEnded()
          && !attempt.isAdmitted()
          && capacity.isFull((long) holders.size() + queue.size() - permits)) {
        String what =
            countsOnlyBodies
                ? "the queue for its " + permits + " pooled instances"
                : "the queue for its maxConcurrency of " + permits;
        if (!capacity.waitWhenFull()) {
          throw capacity.full(what);
        }
        if (!mayBlock) {
          return;
        }
        String executor = attempt.call().executorName();
        Predicate<Attempt> makesRoom =
            running -> holders.contains(running) || running.call().executorName().equals(executor);
        Optional<Job> own = attempt.call().services().currentWork(makesRoom, executor);
        if (own.isPresent()) {
          throw capacity.wouldBlockItself(what, own.get());
        }
        Capacity.await(room);
      }
    }

    @Override
    public List<Attempt> withdrawWaiting() {
      lock.lock();
      try {
        List<Attempt> own = queue.keySet().stream().filter(a -> a.waitsIn(this)).toList();
        own.forEach(queue::remove);
        own.forEach(waiters::remove);
        room.signalAll();
        return own;
      } finally {
        lock.unlock();
      }
    }

    @Override
    public int queued() {
      return queue.size();
    }

    @Override
    public Wait waitsFor() {
      return Wait.PERMIT;
    }

    @Override
    public void ended(Attempt attempt) {
      if (!attempt.isSkipped()) {
        return;
      }
      lock.lock();
      try {
        queue.remove(attempt);
        waiters.remove(attempt);
        room.signalAll();
      } finally {
        lock.unlock();
      }
    }

    @Override
    public boolean holdsPermits() {
      return true;
    }

    @Override
    public void returned(Attempt attempt) {
      if (countsOnlyBodies) {
        released(attempt);
      }
    }

    @Override
    public void released(Attempt attempt) {
      lock.lock();
      try {
        if (holders.remove(attempt)) {
          room.signal();
        }
        if (queue.isEmpty()
            || holders.size() >= permits
            || !admitting.add(Thread.currentThread())) {
          return;
        }
      } finally {
        lock.unlock();
      }
      OutOfMemory.retry(ADMIT, ConcurrencyLimit.this, attempt.call());
    }

    @Override
    public void hurry(Attempt attempt) {
      List<Attempt> ahead;
      Origin threads;
      lock.lock();
      try {
        if (!queue.containsKey(attempt)) {
          return;
        }
        threads = waiters.add(attempt, attempt.call());
        ahead = List.copyOf(holders);
      } finally {
        lock.unlock();
      }
      for (Attempt holder : ahead) {
        holder.call().isNeededBy(threads);
      }
    }

    @Override
    public List<Call> blockers(Attempt attempt) {
      lock.lock();
      try {
        boolean blocked = queue.containsKey(attempt) && holders.size() >= permits;
        return blocked ? holders.stream().map(Attempt::call).toList() : List.of();
      } finally {
        lock.unlock();
      }
    }
  }

  private void admitWhileFree(Call released) {
    for (Map.Entry<Attempt, Stage> first = admitFirst(); first != null; first = admitFirst()) {
      Attempt attempt = first.getKey();
      if (!released.returnsFuture()) {
        attempt.handOver(first.getValue());
      } else if (!attempt.handOverToAnotherThread(first.getValue())) {
        // This thread has yet to wake the caller, who would otherwise wait for the whole queue.
        released.services().callbacks().execute(attempt);
      }
    }
  }

  private Map.@Nullable Entry<Attempt, Stage> admitFirst() {
    lock.lock();
    try {
      if (holders.size() >= permits || queue.isEmpty()) {
        admitting.remove(Thread.currentThread());
        return null;
      }
      Attempt first = queue.keySet().iterator().next();
      Map.Entry<Attempt, Stage> admitted = Map.entry(first, requireNonNull(queue.get(first)));
      holders.add(first);
      queue.remove(first);
      waiters.remove(first);
      waiters.need(first.call());
      return admitted;
    } finally {
      lock.unlock();
    }
  }
}

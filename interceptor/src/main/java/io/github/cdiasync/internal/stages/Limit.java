package io.github.cdiasync.internal.stages;

import static java.util.Objects.requireNonNull;

import io.github.cdiasync.internal.engine.Call;
import io.github.cdiasync.internal.engine.Stage;
import io.github.cdiasync.internal.pool.Capacity;
import io.github.cdiasync.internal.pool.Job;
import io.github.cdiasync.internal.time.OutOfMemory;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A number of places, and the line of calls that wait for one. Several methods may share a limit,
 * each with its own executor.
 */
public final class Limit {
  private static final BiConsumer<Limit, Call> ADMIT = Limit::admitWhileThereIsRoom;

  private final int places;
  private final ReentrantLock lock = new ReentrantLock();
  private final Condition room = lock.newCondition();

  // Each call with the stage that it goes on to.
  private final Map<Call, Stage> holders = new HashMap<>();
  private final Map<Call, Stage> line = new LinkedHashMap<>();

  /** Calls in the line that a worker may wait for. It then waits for the holders too. */
  private final Set<Call> pressing = new LinkedHashSet<>();

  /** An executor may run a call on the thread that admits it; this keeps that from recursing. */
  private final Set<Thread> admitting = new HashSet<>();

  public Limit(int places) {
    this.places = places;
  }

  /** The stage that makes a method's calls take a place here before they go on to {@code next}. */
  public Stage before(Stage next, Capacity capacity) {
    return new Gate(next) {
      @Override
      public void accept(Call call, boolean onCaller) {
        if (takePlaceOrJoinLine(call, next, capacity, onCaller)) {
          next.accept(call, onCaller);
        } else if (call.isNested()) {
          press(call);
        }
      }

      @Override
      public boolean holdsPlaces() {
        return true;
      }

      @Override
      public void ended(Call call) {
        if (call.neverStarted()) {
          leaveLine(call);
        }
        super.ended(call);
      }

      @Override
      public void vacated(Call call) {
        passPlaceOn(call);
      }

      @Override
      public void needed(Call call) {
        press(call);
        super.needed(call);
      }

      @Override
      public List<Call> blockers(Call call) {
        return holdersAheadOf(call);
      }
    };
  }

  private boolean takePlaceOrJoinLine(Call call, Stage next, Capacity capacity, boolean mayBlock) {
    lock.lock();
    try {
      awaitRoom(call, capacity, mayBlock);
      if (call.isEnded()) {
        room.signal();
        return false;
      }
      boolean free = isFree();
      (free ? holders : line).put(call, next);
      return free;
    } finally {
      lock.unlock();
    }
  }

  private boolean isFree() {
    return holders.size() < places && line.isEmpty();
  }

  private void awaitRoom(Call call, Capacity capacity, boolean mayBlock) {
    while (!call.isEnded() && holders.size() + line.size() - places >= capacity.queueSize()) {
      String what = "the line for its maxConcurrency of " + places;
      if (!capacity.waitWhenFull()) {
        throw capacity.full(what);
      }
      if (!mayBlock) {
        return;
      }
      String executor = call.executorName();
      Optional<Job> own =
          call.engine()
              .currentWork(
                  caller -> holders.containsKey(caller) || caller.executorName().equals(executor),
                  executor);
      if (own.isPresent()) {
        throw capacity.wouldBlockItself(what, own.get());
      }
      Capacity.await(room);
    }
  }

  private void leaveLine(Call call) {
    lock.lock();
    try {
      line.remove(call);
      pressing.remove(call);
      room.signalAll();
    } finally {
      lock.unlock();
    }
  }

  private void passPlaceOn(Call call) {
    Thread thread = Thread.currentThread();
    lock.lock();
    try {
      if (holders.remove(call) != null) {
        room.signal();
      }
      if (line.isEmpty() || holders.size() >= places || !admitting.add(thread)) {
        return;
      }
    } finally {
      lock.unlock();
    }
    OutOfMemory.retry(ADMIT, this, call);
  }

  private void admitWhileThereIsRoom(Call call) {
    for (Map.Entry<Call, Stage> first = admitFirst(); first != null; first = admitFirst()) {
      Call next = first.getKey();
      if (!call.returnsFuture()) {
        next.handOver(first.getValue());
      } else if (!next.handOverToAnotherThread(first.getValue())) {
        // This thread has yet to wake the caller, who would otherwise wait for the whole line.
        call.engine().sendByCourier(next);
      }
    }
  }

  private Map.@Nullable Entry<Call, Stage> admitFirst() {
    lock.lock();
    try {
      if (holders.size() >= places || line.isEmpty()) {
        admitting.remove(Thread.currentThread());
        return null;
      }
      Call first = line.keySet().iterator().next();
      Map.Entry<Call, Stage> admitted = Map.entry(first, requireNonNull(line.get(first)));
      holders.put(first, admitted.getValue());
      line.remove(first);
      if (!pressing.remove(first) && !pressing.isEmpty()) {
        first.isNeededFor(pressing.iterator().next());
      }
      return admitted;
    } finally {
      lock.unlock();
    }
  }

  private void press(Call call) {
    Map<Call, Stage> ahead;
    lock.lock();
    try {
      if (!line.containsKey(call)) {
        return;
      }
      pressing.add(call);
      ahead = Map.copyOf(holders);
    } finally {
      lock.unlock();
    }
    ahead.forEach(
        (holder, next) -> {
          holder.isNeededFor(call);
          next.needed(holder);
        });
  }

  private List<Call> holdersAheadOf(Call call) {
    lock.lock();
    try {
      boolean blocked = line.containsKey(call) && holders.size() >= places;
      return blocked ? List.copyOf(holders.keySet()) : List.of();
    } finally {
      lock.unlock();
    }
  }
}

package io.github.cdiasync.internal.stages;

import io.github.cdiasync.internal.call.Attempt;
import io.github.cdiasync.internal.call.Call;
import io.github.cdiasync.internal.call.MergedCalls;
import io.github.cdiasync.internal.call.Stage;
import io.github.cdiasync.internal.pool.Capacity;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** Applies one method's {@code whenBusy}: merges a new call with an open one of the same key. */
public final class Merging implements Stage {
  /** How many merged {@code void} calls are kept until listeners can be told their outcome. */
  static final int MAX_KEPT_FOR_LISTENERS = 1_000;

  private final boolean replace;
  private final @Nullable KeyQueues keys;
  private final QueueLimit room;
  private final Stage next;

  /** The calls whose followers are getting their outcome, each with the thread that gives it. */
  private final Map<Survivor, Thread> deliveries = new ConcurrentHashMap<>();

  // Guarded by this.
  private final Map<@Nullable Object, List<Survivor>> open = new HashMap<>();
  private int keptForListeners;

  /**
   * Makes the stage for {@code REPLACE}, or else for {@code SKIP}.
   *
   * @param keys the method's key queues; null if its calls have a delay, and so no turn to pass on
   */
  public Merging(boolean replace, @Nullable KeyQueues keys, Capacity capacity, Stage next) {
    this.replace = replace;
    this.keys = keys;
    this.room = new QueueLimit(capacity);
    this.next = next;
  }

  @Override
  public Stage next() {
    return next;
  }

  @Override
  public void accept(Attempt attempt, boolean onCaller) {
    Call call = attempt.call();
    if (call.returnsFuture() && isBusy(call)) {
      room.admit(attempt, onCaller); // A merged call's future is kept, so it counts as waiting.
    }
    Survivor survivor = new Survivor(call);
    List<Merged> merged = new ArrayList<>(1);
    synchronized (this) {
      if (call.isEnded()) {
        return;
      }
      List<Survivor> others = open.computeIfAbsent(keyOf(call), first -> new ArrayList<>(2));
      if (replace) {
        replaceWaiting(others, survivor, merged);
      } else {
        skipIfBusy(others, call, merged);
      }
      if (merged.isEmpty() || replace) {
        others.add(survivor);
      }
    }
    if (replace && !merged.isEmpty()) {
      attempt.admit(); // It needs no more room than the call that it replaces.
    }
    merged.forEach(each -> close(each, onCaller));
    if (call.attempt() != attempt) {
      call.tookOver();
    } else if (replace && !merged.isEmpty()) {
      attempt.handOver(next); // A refusal thrown at this caller would hide the others' loss.
    } else if (!call.isMerged()) {
      passOn(attempt, survivor, onCaller);
    }
    survivor.passedOn = true;
  }

  private void passOn(Attempt attempt, Survivor survivor, boolean onCaller) {
    try {
      next.accept(attempt, onCaller);
    } catch (RuntimeException | Error refusal) {
      synchronized (this) {
        survivor.refused = true;
        if (!survivor.followers.hasVoidCalls()) {
          throw refusal;
        }
      }
      attempt.reject(refusal); // Calls were skipped meanwhile, and only an event shows their loss.
    }
  }

  private static @Nullable Object keyOf(Call call) {
    return call.invocation().key();
  }

  private synchronized boolean isBusy(Call call) {
    return open.containsKey(keyOf(call));
  }

  private void skipIfBusy(List<Survivor> others, Call call, List<Merged> merged) {
    for (Survivor other : others) {
      if (!other.refused && !other.call.isEnded() && call.merge()) {
        merged.add(follow(other, call));
        return;
      }
    }
  }

  private void replaceWaiting(List<Survivor> others, Survivor newer, List<Merged> merged) {
    for (Iterator<Survivor> each = others.iterator(); each.hasNext(); ) {
      Survivor older = each.next();
      if ((canPassOnItsTurn(older) && newer.call.takeOver(older.call)) || older.call.merge()) {
        each.remove();
        if (merged.isEmpty()) {
          newer.followers = older.followers;
        } else {
          newer.followers.addAll(older.followers);
        }
        merged.add(follow(newer, older.call));
      }
    }
  }

  /**
   * A call that only waits for a permit, a rate or a thread gives its turn to its replacement.
   * Otherwise a key that is replaced often would always be last in those queues, and never run.
   */
  private boolean canPassOnItsTurn(Survivor older) {
    return older.passedOn && keys != null && keys.isAlone(older.call);
  }

  private Merged follow(Survivor survivor, Call call) {
    boolean keep =
        call.returnsFuture()
            || (MergedCalls.isObserved(call) && keptForListeners < MAX_KEPT_FOR_LISTENERS);
    survivor.followers.add(call, keep);
    countKept(call, keep ? 1 : 0);
    return new Merged(call, survivor.call, keep);
  }

  private void countKept(Call any, int change) {
    if (any.returnsFuture()) {
      room.count(change);
    } else {
      keptForListeners += change;
    }
  }

  private static void close(Merged merged, boolean onCaller) {
    Call call = merged.call;
    if (call.isNested()) {
      merged.instead.isNeededFor(call);
    }
    call.closeMerged();
    if (!merged.kept && MergedCalls.isObserved(call)) {
      Executor thread = onCaller ? Runnable::run : call.services().callbacks();
      thread.execute(() -> MergedCalls.endEarly(call));
    }
  }

  @Override
  public void delivering(Call call) {
    Survivor ended = remove(call);
    if (ended == null) {
      return;
    }
    deliveries.put(ended, Thread.currentThread());
    try {
      ended.followers.deliver(call);
    } finally {
      deliveries.remove(ended);
    }
  }

  /** A callback of one future may wait for another that its own thread has yet to complete. */
  @Override
  public void awaited(Attempt attempt) {
    deliveries.forEach(
        (ended, thread) -> {
          if (thread == Thread.currentThread()) {
            ended.followers.deliverOutOfTurn(attempt.call(), ended.call);
          }
        });
  }

  private synchronized @Nullable Survivor remove(Call call) {
    List<Survivor> all = open.getOrDefault(keyOf(call), List.of());
    for (Survivor survivor : all) {
      if (survivor.call == call) {
        all.remove(survivor);
        if (all.isEmpty()) {
          open.remove(keyOf(call));
        }
        countKept(call, -survivor.followers.kept());
        return survivor;
      }
    }
    return null;
  }

  @Override
  public void hurry(Attempt attempt) {
    blockers(attempt).forEach(instead -> instead.isNeededFor(attempt.call()));
  }

  /** A merged call waits for the call that runs instead. */
  @Override
  public List<Call> blockers(Attempt attempt) {
    Call call = attempt.call();
    if (!call.isMerged()) {
      return List.of();
    }
    synchronized (this) {
      return open.getOrDefault(keyOf(call), List.of()).stream()
          .filter(survivor -> survivor.followers.contains(call))
          .map(survivor -> survivor.call)
          .toList();
    }
  }

  private static final class Survivor {
    final Call call;
    MergedCalls followers = new MergedCalls();

    /** Whether the thread that brought the call has left it to the later stages. */
    volatile boolean passedOn;

    /** Whether a later stage has refused the call, which is then about to end. */
    boolean refused;

    Survivor(Call call) {
      this.call = call;
    }
  }

  private record Merged(Call call, Call instead, boolean kept) {}
}

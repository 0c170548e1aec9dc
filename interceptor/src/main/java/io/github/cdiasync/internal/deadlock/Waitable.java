package io.github.cdiasync.internal.deadlock;

import io.github.cdiasync.internal.jvm.Fields;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Work that a thread may wait for: a call, or a task of one of our pools.
 *
 * <p>Futures report waits to this class. It refuses a wait that could never end. It also tells a
 * pool which queued work the pool's own blocked threads need, so that the pool can run that work on
 * an extra thread.
 */
public abstract class Waitable {
  private static final String RAISE_THE_LIMIT =
      " For a permit, you can also set a higher maxConcurrency. The methods of a @Stateless bean"
          + " that set none share permits for half of its instance pool.";

  private static final int MAX_DEPTH = 64;
  private static final VarHandle ORIGIN =
      Fields.handle(MethodHandles.lookup(), "origin", Origin.class);

  /** The threads that may wait for this work. Null unless other asynchronous work led to it. */
  private volatile @Nullable Origin origin;

  /** The work that this work cannot end without. */
  volatile @Nullable Waitable awaiting;

  /** Whether this work will give up its wait after some time. */
  private volatile boolean waitIsTimed;

  private volatile boolean needed;
  private volatile boolean composed;

  protected Waitable(@Nullable Origin maker) {
    if (maker != null) {
      origin = maker;
    }
  }

  // What the work must answer.

  /** Whether the work is waiting to start. */
  public abstract boolean isWaiting();

  /** Whether the work has its outcome. */
  public abstract boolean isEnded();

  /** Whether something may be waiting for the work without having said so, as allOf does. */
  protected abstract boolean hasUnannouncedWaiters();

  /** The work of which one must end before this work can start; empty if there is none. */
  public List<? extends Waitable> blockers() {
    return List.of();
  }

  /** Tells whoever has queued the work that a worker may be waiting for it. */
  public void hurry() {}

  /**
   * Tells whoever has queued the work that this thread is about to wait for it.
   *
   * @throws IllegalStateException if that wait could never end
   */
  protected void awaited() {}

  // What futures report.

  /**
   * The current thread is about to block on this work.
   *
   * @param waiter the work that the thread is running, which must call {@link #endWait} afterwards
   * @param thread null unless the thread is in asynchronous work
   * @throws IllegalStateException if the wait could never end
   */
  public final void beginWait(@Nullable Waitable waiter, @Nullable Origin thread) {
    composed = false; // Its future was only converted, for this wait.
    try {
      if (waiter != null) {
        waiter.waitFor(this);
      }
      isNeededBy(thread);
      awaited();
    } catch (IllegalStateException endless) {
      if (waiter != null) {
        waiter.endWait();
      }
      throw endless;
    }
  }

  /**
   * This work cannot end before the target does. Each waiter notes that before it searches, so the
   * last waiter to close a cycle finds the cycle.
   *
   * @throws IllegalStateException if the target cannot start before this work ends
   */
  public final void waitFor(Waitable target) {
    awaiting = target;
    if (!cycle().isEmpty()) {
      awaiting = null;
      throw new IllegalStateException(
          this
              + " would wait for ever for "
              + target
              + ", which cannot start until a waiting call releases its key, or its permit."
              + " Do not wait for one call inside the other."
              + RAISE_THE_LIMIT);
    }
  }

  /**
   * This work has joined a queue late, as after a delay or for a retry. That can close a cycle with
   * a wait that began earlier. If that wait is timed, the cycle opens again by itself.
   *
   * @throws RejectedExecutionException if the work could never start
   */
  public final void checkThatItCanStart() {
    Set<Waitable> cycle = isNested() && isWaiting() ? cycle() : Set.of();
    // It searches twice, since a timed wait may have ended just after the first search.
    if (!cycle.isEmpty()
        && cycle.stream().noneMatch(work -> work.waitIsTimed)
        && !cycle().isEmpty()) {
      throw new RejectedExecutionException(
          "it would wait for ever for its key, or for a permit, since the"
              + " calls that hold them wait for it. Do not wait for one call inside the other."
              + RAISE_THE_LIMIT);
    }
  }

  /** This work and all that it waits for, if it waits for itself. Otherwise empty. */
  private Set<Waitable> cycle() {
    Set<Waitable> stuck = new HashSet<>();
    return isStuck(stuck, 0) && stuck.stream().anyMatch(work -> work.waitsFor().contains(this))
        ? stuck
        : Set.of();
  }

  /** The wait that this work is about to begin has a time limit. */
  public final void nextWaitIsTimed() {
    waitIsTimed = true;
  }

  /** This work no longer waits for other work. */
  public final void endWait() {
    awaiting = null;
    if (waitIsTimed) {
      waitIsTimed = false;
    }
  }

  /** The work's future may have become part of another, as through {@code thenCompose}. */
  public final void composed() {
    if (isWaiting()) {
      composed = true;
      hurry();
    }
  }

  /**
   * Whoever waits for the other work waits for this work too, and for what this waits for. Call it
   * with no lock held.
   */
  public final void isNeededFor(Waitable other) {
    isNeededBy(other.origin);
  }

  /**
   * These threads wait for this work, and for what it waits for. Call it with no lock held. Work
   * that knew them is not hurried again, so a cycle of waits ends the search.
   */
  public final void isNeededBy(@Nullable Origin waiters) {
    Waitable work = this;
    for (int depth = 0; work != null && depth < MAX_DEPTH; depth++, work = work.awaiting) {
      // Work that has ended may be merged, and so wait for other work.
      if (work.markNeeded(waiters) && (work.isWaiting() || work.isEnded())) {
        work.hurry();
      }
    }
  }

  /**
   * Tells whether that changed anything. Work that has started is marked too, since it may be
   * queued again for a retry. Earlier waiters stay, since the new ones may never wait.
   */
  final boolean markNeeded(@Nullable Origin waiters) {
    if (waiters == null) {
      return false;
    }
    boolean first = !needed;
    needed = true;
    Origin before;
    Origin after;
    do {
      before = origin;
      after = Origin.union(before, waiters);
    } while (after != before && !ORIGIN.compareAndSet(this, before, after));
    return first || after != before;
  }

  final @Nullable Origin origin() {
    return origin;
  }

  private boolean isStuck(Set<Waitable> seen, int depth) {
    if (!seen.add(this)) {
      return true;
    }
    List<? extends Waitable> others = waitsFor();
    return depth < MAX_DEPTH
        && !others.isEmpty()
        && others.stream().allMatch((Waitable other) -> other.isStuck(seen, depth + 1));
  }

  private List<? extends Waitable> waitsFor() {
    Waitable target = awaiting;
    if (target == null) {
      return blockers();
    }
    return target.isEnded() ? List.of() : List.of(target);
  }

  // What pools ask.

  /** The origin for whatever the current thread makes, or waits for, while it is in this work. */
  public final Origin newOrigin() {
    return new Origin(origin);
  }

  /** Whether other asynchronous work led to this work, and so may come to wait for it. */
  public boolean isNested() {
    return origin != null;
  }

  /** Whether its future may be part of another future, for which anybody may wait. */
  public boolean isComposed() {
    return composed;
  }

  /** Whether one of the given threads, which are all blocked on futures, may need this work. */
  public boolean isAwaitedBy(Predicate<Thread> threads) {
    return Origin.leadsTo(origin, threads) && (needed || hasUnannouncedWaiters());
  }
}

package io.github.cdiasync.internal.engine;

import io.github.cdiasync.internal.time.Deadline;
import io.github.cdiasync.internal.time.OutOfMemory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The calls that have been made and are not yet over. */
final class InFlight {
  private static final int STRIPES = 16;
  private static final Consumer<InFlight> WAKE = InFlight::wakeWaiters;

  private final AtomicLong entered = new AtomicLong();
  private final AtomicLong left = new AtomicLong();

  /** Calls take the lists in turn, so a caller and a worker seldom want the same lock. */
  private final Stripe[] stripes = new Stripe[STRIPES];

  private final ReentrantLock lock = new ReentrantLock();
  private final Condition idle = lock.newCondition();
  private final AtomicInteger waiters = new AtomicInteger();

  InFlight() {
    Arrays.setAll(stripes, i -> new Stripe());
  }

  void add(Call call) {
    call.number = entered.incrementAndGet();
    stripeOf(call).add(call);
  }

  void remove(Call call) {
    stripeOf(call).remove(call);
    left.incrementAndGet();
    if (waiters.get() > 0 && count() == 0) {
      OutOfMemory.retry(WAKE, this);
    }
  }

  private void wakeWaiters() {
    lock.lock();
    try {
      idle.signalAll();
    } finally {
      lock.unlock();
    }
  }

  private Stripe stripeOf(Call call) {
    return stripes[(int) call.number & (STRIPES - 1)];
  }

  /** Reads the leavers first: a call that makes another and ends cannot then look like none. */
  int count() {
    long gone = left.get();
    return (int) (entered.get() - gone);
  }

  /** The calls, oldest first. */
  List<Call> list() {
    List<Call> calls = new ArrayList<>();
    for (Stripe stripe : stripes) {
      stripe.copyTo(calls);
    }
    calls.sort(Comparator.comparingLong(call -> call.number));
    return calls;
  }

  boolean awaitIdle(Deadline deadline) throws InterruptedException {
    waiters.incrementAndGet();
    lock.lock();
    try {
      while (count() > 0) {
        if (deadline.passed()) {
          return false;
        }
        idle.awaitNanos(deadline.nanosLeft());
      }
      return true;
    } finally {
      lock.unlock();
      waiters.decrementAndGet();
    }
  }

  private static final class Stripe {
    private @Nullable Call newest;

    synchronized void add(Call call) {
      call.older = newest;
      if (newest != null) {
        newest.newer = call;
      }
      newest = call;
    }

    synchronized void remove(Call call) {
      if (call.older != null) {
        call.older.newer = call.newer;
      }
      if (call.newer == null) {
        newest = call.older;
      } else {
        call.newer.older = call.older;
      }
      call.older = null;
      call.newer = null;
    }

    synchronized void copyTo(List<Call> calls) {
      for (Call call = newest; call != null; call = call.older) {
        calls.add(call);
      }
    }
  }
}

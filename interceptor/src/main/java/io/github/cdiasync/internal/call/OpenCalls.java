package io.github.cdiasync.internal.call;

import io.github.cdiasync.internal.jvm.OutOfMemory;
import io.github.cdiasync.internal.time.Deadline;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The calls that have been made and are not yet over. */
public final class OpenCalls {
  private static final int STRIPES = 16;
  private static final Consumer<OpenCalls> WAKE = OpenCalls::wakeWaiters;

  private final AtomicLong entered = new AtomicLong();
  private final AtomicLong left = new AtomicLong();

  /** Calls take the lists in turn, so a caller and a worker seldom want the same lock. */
  private final Stripe[] stripes = new Stripe[STRIPES];

  private final ReentrantLock lock = new ReentrantLock();
  private final Condition idle = lock.newCondition();
  private final AtomicInteger waiters = new AtomicInteger();

  private final LongConsumer onAdded;
  private volatile boolean closed;

  /** Makes an empty list. {@code onAdded} gets the number of each new call, once that is listed. */
  public OpenCalls(LongConsumer onAdded) {
    this.onAdded = onAdded;
    Arrays.setAll(stripes, i -> new Stripe());
  }

  void add(Call call) {
    call.number = entered.incrementAndGet();
    stripeOf(call).add(call);
    onAdded.accept(call.number);
  }

  /** From now on, new calls are refused. */
  public void close() {
    closed = true;
  }

  public boolean isClosed() {
    return closed;
  }

  void remove(Call call) {
    stripeOf(call).remove(call);
    stopCounting();
  }

  /** Undoes {@link #stopCounting}. It must come before the call is removed. */
  public void resumeCounting() {
    onAdded.accept(entered.incrementAndGet());
  }

  /** One call stays in the list, but is not in flight for now, because it is not yet due. */
  public void stopCounting() {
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

  /** Reads {@code left} first, so that a call which makes another and ends never counts as 0. */
  public int count() {
    long gone = left.get();
    return (int) (entered.get() - gone);
  }

  /** The calls, oldest first. */
  public List<Call> list() {
    return list(call -> true);
  }

  /** Those that pass a test, which runs under a lock and so may only read fields. */
  public List<Call> list(Predicate<Call> test) {
    List<Call> calls = new ArrayList<>();
    for (Stripe stripe : stripes) {
      stripe.copyTo(calls, test);
    }
    calls.sort(Comparator.comparingLong(call -> call.number));
    return calls;
  }

  public boolean awaitIdle(Deadline deadline) throws InterruptedException {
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

    synchronized void copyTo(List<Call> calls, Predicate<Call> test) {
      for (Call call = newest; call != null; call = call.older) {
        if (test.test(call)) {
          calls.add(call);
        }
      }
    }
  }
}

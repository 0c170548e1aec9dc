package io.github.cdiasync.internal.call;

import io.github.cdiasync.internal.pool.CallbackPool;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.ToIntFunction;

/**
 * The failed {@code void} calls whose events wait for a thread, because they ended on one that must
 * not run observers. It has threads of its own, so that blocked observers keep no future open.
 *
 * <p>Such a call has left its executor's queue, so that no longer bounds it. This queue takes as
 * many for each executor as its {@code queue-size}, and at least {@link #MIN_SIZE}.
 */
public final class FailureQueue {
  static final int MIN_SIZE = 1_000;

  private final CallbackPool threads;
  private final ToIntFunction<String> queueSizes;
  private final Map<String, Semaphore> room = new ConcurrentHashMap<>();

  public FailureQueue(CallbackPool threads, ToIntFunction<String> queueSizes) {
    this.threads = threads;
    this.queueSizes = queueSizes;
  }

  /** Has the call delivered, or returns false if too many wait already. */
  boolean offer(Call call) {
    Semaphore free =
        room.computeIfAbsent(
            call.executorName(),
            name -> new Semaphore(Math.max(MIN_SIZE, queueSizes.applyAsInt(name))));
    Delivery delivery = new Delivery(call, free);
    if (!free.tryAcquire()) {
      return false;
    }
    threads.execute(delivery);
    return true;
  }

  /** Returns the calls that still wait. Their events will never be fired. */
  public List<Call> abandon() {
    List<Call> unfired = new ArrayList<>();
    for (Runnable task : threads.tasks()) {
      if (task instanceof Delivery delivery && delivery.take()) {
        unfired.add(delivery.call);
      }
    }
    return unfired;
  }

  /** Returns the idle threads, which are about to end. */
  public List<Thread> close() {
    return threads.close();
  }

  private static final class Delivery implements Runnable {
    private final Call call;
    private final Semaphore free;
    private final AtomicBoolean taken = new AtomicBoolean();

    Delivery(Call call, Semaphore free) {
      this.call = call;
      this.free = free;
    }

    boolean take() {
      boolean first = taken.compareAndSet(false, true);
      if (first) {
        free.release();
      }
      return first;
    }

    @Override
    public void run() {
      if (take()) {
        call.deliver(true);
      }
    }
  }
}

package io.github.cdiasync.internal.engine;

import io.github.cdiasync.internal.pool.Job;
import io.github.cdiasync.internal.pool.Pool;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.ToIntFunction;

/**
 * The failed {@code void} calls whose events wait for a thread. These are the calls that end on a
 * thread which must not run observers, such as the timer's.
 *
 * <p>Such a call has left its executor's queue, so that no longer bounds it. This queue takes as
 * many for each executor as its {@code queue-size}, and at least {@link #MIN_SIZE}.
 */
final class FailureQueue {
  static final int MIN_SIZE = 1_000;

  private final Pool threads;
  private final ToIntFunction<String> queueSizes;
  private final Map<String, Semaphore> room = new ConcurrentHashMap<>();

  FailureQueue(Pool threads, ToIntFunction<String> queueSizes) {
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
    try {
      threads.submit(delivery, false);
    } catch (RejectedExecutionException noThread) {
      delivery.run();
    }
    return true;
  }

  /** Returns the calls that still wait, whose events will then never be fired. */
  List<Call> abandon() {
    List<Call> unfired = new ArrayList<>();
    for (Job job : threads.jobs()) {
      if (job instanceof Delivery delivery && delivery.take()) {
        threads.withdraw(delivery);
        unfired.add(delivery.call);
      }
    }
    return unfired;
  }

  List<Thread> close() {
    return threads.close();
  }

  private static final class Delivery extends Job {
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

    @Override
    protected void reject(Throwable cause) {
      run();
    }

    @Override
    public String toString() {
      return "Reporting the failure of " + call;
    }
  }
}

package io.github.cdiasync.internal.pool;

import static java.util.Objects.requireNonNull;

import io.github.cdiasync.internal.deadlock.Waitable;
import io.github.cdiasync.internal.text.Log;
import io.github.cdiasync.internal.text.Names;
import io.github.cdiasync.internal.time.PeriodicCheck;
import io.github.cdiasync.internal.time.Timer;
import java.time.Duration;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a pool from hanging when all its threads wait for jobs that are queued behind them.
 *
 * <p>The pool is stalled when every thread is parked on a future. A queued job that one of those
 * threads led to, and that something waits for, then gets an extra thread. The newest goes first,
 * so a recursive computation needs as many threads as it is deep, not as it is wide. Threads that
 * block on anything else never make the pool grow.
 *
 * <p>A thread may also be parked on a future from outside the pool, such as an HTTP client's. So
 * beyond a few extra threads, the pool grows at once only if the newest of them needs a queued job.
 * Otherwise it grows each time that a stall has lasted half a second.
 *
 * <p>A job that another thread composed into a future cannot be traced to whoever waits for that.
 * Such jobs get one extra thread between them, each time that a stall has lasted half a second.
 */
final class NestedWaits {
  static final int MAX_EXTRA_THREADS = 256;

  private static final int FEW_EXTRA_THREADS = 16;
  private static final int ROUNDS_OF_A_LONG_STALL = 50;

  private final Pool pool;
  private final ReentrantLock lock;
  private final JobQueue queue;
  private final ThreadFactory threads;
  private final PeriodicCheck check;
  private final Map<Thread, Job> extras = new LinkedHashMap<>();
  private final AtomicBoolean warned = new AtomicBoolean();

  private long jobsTakenAtLastRound;
  private int stalledRounds;

  NestedWaits(Pool pool, ReentrantLock lock, JobQueue queue, ThreadFactory threads, Timer timer) {
    this.pool = pool;
    this.lock = lock;
    this.queue = queue;
    this.threads = threads;
    this.check = new PeriodicCheck(timer, Duration.ofMillis(10), () -> relieve(null));
  }

  /** Starts looking for stalls that nobody announces, as with {@code allOf}. */
  void watch() {
    check.start();
  }

  /** Spares an announced wait the delay of the periodic check. */
  void beforeWaitingFor(Job job) {
    if (relieve(job)) {
      watch();
    }
  }

  Collection<Job> jobs() {
    return extras.values();
  }

  @Nullable Job jobOf(Thread thread) {
    return extras.get(thread);
  }

  /** Gives one job an extra thread if the pool is stalled, and tells whether to look again. */
  private boolean relieve(@Nullable Job announced) {
    Job job;
    RejectedExecutionException refusal;
    lock.lock();
    try {
      boolean longStall = announced == null && isLongStall();
      job = announced != null || longStall || mayGrowAtOnce() ? takeIfStalled(announced) : null;
      boolean onSuspicion = job == null && longStall && extras.size() < MAX_EXTRA_THREADS;
      if (onSuspicion) {
        job = takeComposed();
      }
      if (job == null) {
        return announced == null
            ? queue.newest(Job::mayBeAwaited) != null
            : queue.contains(announced);
      }
      refusal = startExtraThread(job, onSuspicion);
    } finally {
      lock.unlock();
    }
    if (refusal != null) {
      job.reject(refusal);
    } else if (warned.compareAndSet(false, true)) {
      Log.warn(
          "Every thread of executor "
              + Names.quote(pool.name())
              + " waits for work that is queued behind it, such as "
              + job
              + ". That work runs on extra threads, "
              + MAX_EXTRA_THREADS
              + " at most. Return the stage instead of waiting for it, or give the inner method"
              + " another executor.");
    }
    return announced == null;
  }

  private boolean isStalled() {
    Thread current = Thread.currentThread();
    Predicate<Thread> blocked = thread -> thread == current || waitsForFuture(thread);
    return pool.allBusyAnd(blocked) && extras.keySet().stream().allMatch(blocked);
  }

  /** Counts one run of the periodic check. */
  private boolean isLongStall() {
    stalledRounds = pool.jobsTaken() == jobsTakenAtLastRound && isStalled() ? stalledRounds + 1 : 0;
    jobsTakenAtLastRound = pool.jobsTaken();
    return stalledRounds >= ROUNDS_OF_A_LONG_STALL;
  }

  private boolean mayGrowAtOnce() {
    if (extras.size() < FEW_EXTRA_THREADS) {
      return true;
    }
    Thread newest = extras.keySet().stream().reduce((older, newer) -> newer).orElseThrow();
    return isStalled()
        && queue.newest(job -> job.is(work -> work.isAwaitedBy(newest::equals))) != null;
  }

  private @Nullable Job takeComposed() {
    Job job = queue.newest(next -> next.is(Waitable::isComposed));
    if (job != null) {
      pool.take(job);
    }
    return job;
  }

  private @Nullable Job takeIfStalled(@Nullable Job announced) {
    if (!isStalled()) {
      return null;
    }
    Predicate<Thread> ours = thread -> pool.jobOf(thread) != null;
    Predicate<Job> awaited = job -> queue.contains(job) && job.is(work -> work.isAwaitedBy(ours));
    Job job = announced == null ? queue.newest(awaited) : announced;
    if (job == null || !awaited.test(job)) {
      return null;
    }
    pool.take(job);
    return job;
  }

  private static boolean waitsForFuture(Thread thread) {
    Object blocker = LockSupport.getBlocker(thread);
    // A thread in CompletableFuture.join() parks on a ForkJoinTask, which is a Future too.
    return blocker instanceof Future;
  }

  private @Nullable RejectedExecutionException startExtraThread(Job job, boolean onSuspicion) {
    if (extras.size() >= MAX_EXTRA_THREADS) {
      return new RejectedExecutionException(
          "all its threads, and "
              + MAX_EXTRA_THREADS
              + " extra ones, wait for work queued behind them: "
              + extras.values().stream().map(Job::toString).distinct().sorted().toList()
              + ". Return the stage instead of waiting for it");
    }
    try {
      Thread thread = requireNonNull(threads.newThread(() -> work(job, onSuspicion)), "no thread");
      thread.start();
      extras.put(thread, job);
      return null;
    } catch (RuntimeException | VirtualMachineError noThread) {
      return new RejectedExecutionException("no extra thread could be started", noThread);
    }
  }

  private void work(Job first, boolean onSuspicion) {
    Job job = first;
    while (job != null) {
      Pool.runGuarded(job);
      lock.lock();
      try {
        extras.remove(Thread.currentThread());
        job = onSuspicion ? takeComposed() : takeIfStalled(null);
        if (job != null) {
          extras.put(Thread.currentThread(), job);
        }
      } finally {
        lock.unlock();
      }
    }
  }
}

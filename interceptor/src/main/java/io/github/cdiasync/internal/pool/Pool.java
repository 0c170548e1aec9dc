package io.github.cdiasync.internal.pool;

import static java.util.Objects.requireNonNull;

import io.github.cdiasync.internal.jvm.OutOfMemory;
import io.github.cdiasync.internal.text.Log;
import io.github.cdiasync.internal.text.Names;
import io.github.cdiasync.internal.time.Timer;
import java.time.Duration;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A bounded pool whose threads start on demand and end when idle.
 *
 * <p>It is not a {@code ThreadPoolExecutor} because that one queues before it grows, removes a
 * cancelled task in linear time, and cannot run a chosen task when its workers wait for it.
 *
 * <p>Every job passes through the queue, and at most one worker is being woken or started at a
 * time: that worker, on taking a job, recruits the next if jobs remain. So a burst costs its caller
 * one wake-up, not one for each job, and slow jobs still get a thread each.
 */
public final class Pool {
  private static final BiConsumer<Job, Throwable> LOG_FAILURE = Pool::logFailure;
  private static final Consumer<Worker> TAKE_NEXT = Worker::takeNext;

  private final int maxThreads;
  private final Capacity capacity;
  private final long idleNanos;
  private final ThreadFactory threads;
  private final NestedWaits nestedWaits;
  private final String cannotGrow;

  private final ReentrantLock lock = new ReentrantLock();
  private final Condition room = lock.newCondition();
  private final JobQueue queue = new JobQueue();
  private final Map<Thread, Worker> workers = new HashMap<>();

  @SuppressWarnings("JdkObsolete") // An ArrayDeque that fails to grow loses its elements.
  private final Deque<Worker> idle = new LinkedList<>();

  private @Nullable Worker recruit;
  private int busy;
  private long jobsTaken;
  private boolean closed;

  public Pool(
      int maxThreads, Capacity capacity, Duration idleTime, ThreadFactory threads, Timer timer) {
    this.maxThreads = maxThreads;
    this.capacity = capacity;
    this.idleNanos = idleTime.toNanos();
    this.threads = threads;
    this.cannotGrow = "Executor " + Names.quote(capacity.executorName()) + " could not grow";
    this.nestedWaits = new NestedWaits(this, lock, queue, threads, timer);
  }

  public String name() {
    return capacity.executorName();
  }

  /**
   * Queues a job.
   *
   * @param mayBlock whether this thread may wait for room. If not, a pool that never refuses for
   *     lack of room takes the job beyond its bound
   * @throws RejectedExecutionException if the pool is full or closed, or has no thread
   */
  public void submit(Job job, boolean mayBlock) {
    lock.lock();
    try {
      awaitRoom(job, mayBlock);
      if (job.isEnded()) {
        room.signal();
        return;
      }
      queue.add(job);
      Throwable noThread = recruit();
      if (noThread != null && workers.isEmpty()) {
        queue.remove(job);
        throw new RejectedExecutionException("no thread could be started", noThread);
      }
    } finally {
      lock.unlock();
    }
    if (job.mayBeAwaited()) {
      nestedWaits.watch();
    }
  }

  private void awaitRoom(Job job, boolean mayBlock) {
    while (!closed
        && capacity.isFull((long) busy + queue.size() - maxThreads)
        && !job.isEnded()
        && !job.isAdmitted()) {
      if (!capacity.waitWhenFull()) {
        // A caller who has just got a result must find its thread free.
        long finishing =
            workers.values().stream().filter(w -> w.job != null && w.job.isFinishing()).count();
        if (!capacity.isFull(busy - finishing + queue.size() - maxThreads)) {
          return;
        }
        throw capacity.full("its queue");
      }
      if (!mayBlock) {
        break;
      }
      Job own = jobOf(Thread.currentThread());
      if (own != null) {
        throw capacity.wouldBlockItself("its queue", own);
      }
      Capacity.await(room);
    }
    if (closed) {
      throw new RejectedExecutionException("the application has stopped");
    }
  }

  /** About how many jobs wait for a thread. It takes no lock. */
  public int queued() {
    return Math.max(0, busy - maxThreads + queue.size());
  }

  /** Takes a job that has ended off the queue, or releases the caller who waits to queue it. */
  public void withdraw(Job job) {
    lock.lock();
    try {
      queue.remove(job);
      room.signalAll();
    } finally {
      lock.unlock();
    }
  }

  /** Says that the current thread is about to wait for a job, which may be queued behind it. */
  public void awaited(Job job) {
    nestedWaits.beforeWaitingFor(job);
  }

  /** Says that a queued job has become one that a worker may wait for. */
  public void watch() {
    nestedWaits.watch();
  }

  /** The jobs that are running or queued. */
  public List<Job> jobs() {
    lock.lock();
    try {
      List<Job> jobs = queue.toList();
      jobs.addAll(nestedWaits.jobs());
      workers.values().stream().map(w -> w.job).filter(Objects::nonNull).forEach(jobs::add);
      return jobs;
    } finally {
      lock.unlock();
    }
  }

  /** What this thread is running, if it is one of the pool's. */
  public Optional<Job> currentJob() {
    lock.lock();
    try {
      return Optional.ofNullable(jobOf(Thread.currentThread()));
    } finally {
      lock.unlock();
    }
  }

  public boolean isIdle() {
    lock.lock();
    try {
      return busy == 0 && queue.size() == 0 && nestedWaits.jobs().isEmpty();
    } finally {
      lock.unlock();
    }
  }

  /** Tells every job that shutdown will wait no longer. */
  public void abandonJobs() {
    jobs().forEach(Job::abandon);
  }

  /** Refuses further jobs, and returns the idle threads, which are about to end. */
  public List<Thread> close() {
    lock.lock();
    try {
      closed = true;
      room.signalAll();
      idle.forEach(worker -> worker.wakeUp.signal());
      return workers.keySet().stream().filter(thread -> jobOf(thread) == null).toList();
    } finally {
      lock.unlock();
    }
  }

  /** What one of this pool's threads is running. Needs the lock. */
  @Nullable Job jobOf(Thread thread) {
    Worker worker = workers.get(thread);
    return worker == null ? nestedWaits.jobOf(thread) : worker.job;
  }

  /** Whether no further job can start and every worker passes the test. Needs the lock. */
  boolean allBusyAnd(Predicate<Thread> test) {
    return busy == maxThreads && workers.keySet().stream().allMatch(test);
  }

  /** Grows whenever a job starts. Needs the lock. */
  long jobsTaken() {
    return jobsTaken;
  }

  /** Takes a job out of turn. Needs the lock. */
  void take(Job job) {
    jobsTaken++;
    queue.remove(job);
    room.signal();
  }

  /** Sees that a worker is on its way to the queue, and returns what prevented that. */
  private @Nullable Throwable recruit() {
    if (recruit != null || queue.size() == 0) {
      return null;
    }
    Worker worker = idle.pollFirst();
    if (worker != null) {
      worker.wakeUp.signal();
    } else if (workers.size() < maxThreads) {
      try {
        worker = new Worker();
        Thread thread = requireNonNull(threads.newThread(worker), "the thread factory refused");
        thread.start();
        workers.put(thread, worker);
      } catch (RuntimeException | VirtualMachineError noThread) {
        return noThread;
      }
    }
    recruit = worker;
    return null;
  }

  static void runGuarded(Job job) {
    try {
      job.run();
    } catch (Throwable failure) {
      OutOfMemory.retry(LOG_FAILURE, job, failure);
    }
    Thread.interrupted(); // What one job left set is not meant for the next.
  }

  private static void logFailure(Job job, Throwable failure) {
    Log.error(job + " failed", failure);
  }

  private final class Worker implements Runnable {
    private final Condition wakeUp = lock.newCondition();
    private @Nullable Job job;

    @Override
    public void run() {
      while (true) {
        OutOfMemory.retry(TAKE_NEXT, this);
        if (job == null) {
          return;
        }
        runGuarded(job);
      }
    }

    /** Leaves no job if the worker is to end. */
    private void takeNext() {
      lock.lock();
      try {
        if (job != null) {
          job = null;
          busy--;
          room.signal();
        }
        do {
          if (recruit == this) {
            recruit = null;
          }
          job = queue.poll();
          if (job != null) {
            busy++;
            jobsTaken++;
            Throwable noThread = recruit();
            if (noThread != null) {
              Log.debug(cannotGrow, noThread);
            }
            return;
          }
        } while (awaitRecruitment());
        workers.remove(Thread.currentThread());
      } finally {
        lock.unlock();
      }
    }

    private boolean awaitRecruitment() {
      idle.addFirst(this);
      try {
        long left = idleNanos;
        while (recruit != this && !closed && left > 0) {
          left = wakeUp.awaitNanos(left);
        }
      } catch (InterruptedException stop) {
        // This is how a server asks its threads to end. A recruited worker has a job to do first.
      } finally {
        if (recruit != this) {
          idle.removeLastOccurrence(this);
        }
      }
      return recruit == this;
    }
  }
}

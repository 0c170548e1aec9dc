package io.github.cdiasync.internal.runtime;

import io.github.cdiasync.AsyncAbortedException;
import io.github.cdiasync.AsyncAbortedException.Reason;
import io.github.cdiasync.AsyncCallListener;
import io.github.cdiasync.AsyncMonitor;
import io.github.cdiasync.AsyncStats;
import io.github.cdiasync.internal.call.Attempt;
import io.github.cdiasync.internal.call.Body;
import io.github.cdiasync.internal.call.Call;
import io.github.cdiasync.internal.call.CallServices;
import io.github.cdiasync.internal.call.Conventions;
import io.github.cdiasync.internal.call.FailureObservers;
import io.github.cdiasync.internal.call.FailureQueue;
import io.github.cdiasync.internal.call.Failures;
import io.github.cdiasync.internal.call.Frame;
import io.github.cdiasync.internal.call.Frames;
import io.github.cdiasync.internal.call.MethodPlan;
import io.github.cdiasync.internal.call.OpenCalls;
import io.github.cdiasync.internal.call.Stage;
import io.github.cdiasync.internal.context.CallContext;
import io.github.cdiasync.internal.future.UnreadFailures;
import io.github.cdiasync.internal.pool.CallbackPool;
import io.github.cdiasync.internal.pool.Capacity;
import io.github.cdiasync.internal.pool.Pool;
import io.github.cdiasync.internal.stats.Backlog;
import io.github.cdiasync.internal.stats.FailureLog;
import io.github.cdiasync.internal.stats.Listeners;
import io.github.cdiasync.internal.stats.MethodCounters;
import io.github.cdiasync.internal.stats.Stats;
import io.github.cdiasync.internal.time.Deadline;
import io.github.cdiasync.internal.time.Pause;
import io.github.cdiasync.internal.time.SystemTimer;
import io.github.cdiasync.internal.time.Timer;
import java.lang.reflect.Method;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.ObjIntConsumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Builds what the asynchronous methods of one application share, plans them, and stops them. */
public final class Engine {
  final CallServices services;
  final FailureQueue failureQueue;
  final KeepAlive keepAlive;
  final SystemTimer timer;
  final List<TimedQueue> timedQueues = new CopyOnWriteArrayList<>();
  final List<Function<Duration, List<Attempt>>> lateAttempts = new CopyOnWriteArrayList<>();
  final List<Stoppable> stoppables = new CopyOnWriteArrayList<>();
  final AtomicInteger tasksCutOff = new AtomicInteger();

  private final Queue<MethodCounters> counters = new ConcurrentLinkedQueue<>();
  private final Backlog backlog;
  private final Stalls stalls;
  private final @Nullable StallWatch stallWatch;
  private final Map<String, AsyncAbortedException> shutdownFailures = new ConcurrentHashMap<>();
  private final AtomicBoolean stopping = new AtomicBoolean();
  private volatile @Nullable Consumer<MethodCounters> countersFollower;

  public Engine(
      ThreadSource threads,
      FailureObservers observers,
      Supplier<List<AsyncCallListener>> listeners,
      EngineSettings settings) {
    timer = new SystemTimer(threads.factory("timer"));
    ThreadFactory callbackThreads = threads.factory("callback");
    CallbackPool callbacks = new CallbackPool(callbackThreads, timer);
    OpenCalls openCalls = new OpenCalls(this::callMade);
    Frames frames = new Frames();
    FailureLog log = new FailureLog(timer, callbacks);
    failureQueue =
        new FailureQueue(new CallbackPool(callbackThreads, timer), settings.queueSizes());
    services =
        new CallServices(
            openCalls,
            frames,
            callbacks,
            new Failures(observers, failureQueue, frames, log),
            log,
            new UnreadFailures(timer, callbacks, log),
            new Listeners(listeners),
            new CopyOnWriteArrayList<>(),
            settings.recordsCallSites(),
            settings.stacks());
    backlog = new Backlog(counters, settings.backlogClock());
    stalls = new Stalls(callbacks);
    stallWatch =
        settings.stallAfter().isPresent()
            ? new StallWatch(openCalls::list, settings.stallAfter().get(), timer, stalls)
            : null;
    keepAlive =
        new KeepAlive(
            threads.isStandalone() ? threads.factory("keep-alive") : null,
            () -> isClosed() || isIdle());
  }

  public MethodPlan plan(
      Class<?> beanClass,
      Method method,
      String executorName,
      Stage stages,
      CallContext context,
      Conventions conventions) {
    MethodPlan plan =
        new MethodPlan(services, beanClass, method, executorName, stages, context, conventions);
    counters.add(plan.counters());
    Consumer<MethodCounters> follower = countersFollower;
    if (follower != null) {
      follower.accept(plan.counters());
    }
    return plan;
  }

  /** Builds a pool that is drained and closed with the engine. */
  public Pool newPool(int maxThreads, Capacity capacity, Duration idleTime, ThreadFactory threads) {
    Pool pool = new Pool(maxThreads, capacity, idleTime, threads, timer);
    services.pools().add(pool);
    return pool;
  }

  /**
   * Builds a queue whose attempts shutdown waits for, or ends if they are due too late.
   *
   * @param timeOfDay whether it follows the time of day, which can be set, or elapsed time
   * @param counter is told, under the queue's lock, of each attempt that enters (+1) or leaves (-1)
   */
  public TimedQueue newTimedQueue(
      Timer source, boolean timeOfDay, Stage next, ObjIntConsumer<Attempt> counter) {
    Supplier<Instant> elapsed = () -> Instant.EPOCH.plusNanos(source.nanoTime());
    TimedQueue queue = new TimedQueue(source, timeOfDay ? source::now : elapsed, next, counter);
    timedQueues.add(queue);
    endAtShutdown(queue::dueAfter);
    return queue;
  }

  public Listeners listeners() {
    return services.listeners();
  }

  public Timer timer() {
    return timer;
  }

  /** A timer whose actions may hand attempts to executors, which can block or run users' code. */
  public Timer handOverTimer() {
    return (delay, action) -> timer.schedule(delay, () -> runOnCallbackThread(action));
  }

  /** Has shutdown end the attempts that, by the given function, cannot start within a time. */
  public void endAtShutdown(Function<Duration, List<Attempt>> notDueWithin) {
    lateAttempts.add(notDueWithin);
  }

  public void stopAtShutdown(Stoppable part) {
    stoppables.add(part);
  }

  public FailureLog failureLog() {
    return services.failureLog();
  }

  public Failures failures() {
    return services.failures();
  }

  /** Runs users' code on a callback thread, or on this one if no other can be had. */
  public void runOnCallbackThread(Runnable task) {
    services.callbacks().execute(task);
  }

  private void callMade(long number) {
    backlog.callMade(number);
    keepAlive.ensure();
    if (stallWatch != null) {
      stallWatch.callMade();
    }
  }

  /** The call whose body, or whose failure observers, this thread is running as its worker. */
  public @Nullable Call currentCall() {
    return services.frames().current() instanceof Body body ? body.call() : null;
  }

  /** The attempt of {@link #currentCall} that this thread is in. */
  public @Nullable Attempt currentAttempt() {
    return services.frames().current() instanceof Body body ? body.attempt() : null;
  }

  /** Whether a failure observer led to what this thread is doing. */
  public boolean isHandlingFailure() {
    Frame frame = services.frames().current();
    return frame != null && frame.isHandlingFailure();
  }

  /** The open calls, oldest first. */
  public List<Call> calls() {
    return services.openCalls().list();
  }

  /** Those that pass a test, which may only read fields. */
  public List<Call> calls(Predicate<Call> test) {
    return services.openCalls().list(test);
  }

  /** The submitted tasks that are running, or queued for a thread. */
  public List<SubmittedTask> tasks() {
    return services.pools().stream()
        .flatMap(pool -> pool.jobs().stream())
        .flatMap(job -> job instanceof SubmittedTask task ? Stream.of(task) : Stream.empty())
        .toList();
  }

  public Stalls stalls() {
    return stalls;
  }

  public int inFlight() {
    return services.openCalls().count();
  }

  /** See {@link AsyncMonitor#awaitIdle(Duration)}. */
  public boolean awaitIdle(Duration limit) {
    Frame frame = services.frames().current();
    if (frame != null && frame.call() != null) {
      throw new IllegalStateException(
          "awaitIdle was called from inside "
              + frame.call()
              + ", so it would wait for itself. Wait for the futures that you need instead.");
    }
    try {
      return services.openCalls().awaitIdle(Deadline.after(limit));
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException(
          "Interrupted while waiting for " + inFlight() + " asynchronous call(s)", interrupted);
    }
  }

  boolean isIdle() {
    return inFlight() == 0 && services.pools().stream().allMatch(Pool::isIdle) && inFlight() == 0;
  }

  public AsyncStats stats() {
    return Stats.read(counters);
  }

  /** Shows the one follower each method's counters at least once, also of those planned later. */
  public void followCounters(Consumer<MethodCounters> follower) {
    countersFollower = follower;
    counters.forEach(follower);
  }

  /**
   * Lets calls finish for up to {@code timeout}, and then ends the rest.
   *
   * @return false, at once, if this has been done before
   */
  public boolean shutDown(Duration timeout, Pause pause) {
    boolean first = stopping.compareAndSet(false, true);
    if (first) {
      Shutdown shutdown = new Shutdown(this, timeout, pause);
      shutdown.drain();
      shutdown.finish();
    }
    return first;
  }

  /**
   * Like {@link #shutDown}, but the engine stays open if all calls end in time.
   *
   * @return whether this has shut it down
   */
  public boolean drainOrShutDown(Duration timeout, Pause pause) {
    if (stopping.get()) {
      return false;
    }
    Shutdown shutdown = new Shutdown(this, timeout, pause);
    if (!shutdown.drain() && stopping.compareAndSet(false, true)) {
      shutdown.finish();
      return true;
    }
    shutdown.leaveOpen();
    return false;
  }

  public boolean isClosed() {
    return services.openCalls().isClosed();
  }

  /**
   * The failure of a call or task that shutdown cuts off. Those with the same message share one,
   * since an exception for each call of a full queue may not fit the heap. A failure that gets a
   * call site cannot be shared.
   */
  public AsyncAbortedException shutdownFailure(String message) {
    return services.recordsCallSites()
        ? new AsyncAbortedException(Reason.SHUTDOWN, message)
        : shutdownFailures.computeIfAbsent(
            message, text -> new AsyncAbortedException(Reason.SHUTDOWN, text));
  }
}

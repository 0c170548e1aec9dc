package io.github.cdiasync.internal.engine;

import io.github.cdiasync.AsyncAbortedException;
import io.github.cdiasync.AsyncAbortedException.Reason;
import io.github.cdiasync.AsyncCall;
import io.github.cdiasync.AsyncCallListener;
import io.github.cdiasync.AsyncFailure;
import io.github.cdiasync.AsyncMonitor;
import io.github.cdiasync.AsyncOutcome;
import io.github.cdiasync.AsyncStats;
import io.github.cdiasync.internal.context.CallContext;
import io.github.cdiasync.internal.figures.Backlog;
import io.github.cdiasync.internal.figures.Ledger;
import io.github.cdiasync.internal.figures.Listeners;
import io.github.cdiasync.internal.figures.Stats;
import io.github.cdiasync.internal.pool.Capacity;
import io.github.cdiasync.internal.pool.Job;
import io.github.cdiasync.internal.pool.Pool;
import io.github.cdiasync.internal.time.Deadline;
import io.github.cdiasync.internal.time.Pause;
import io.github.cdiasync.internal.time.SystemTimer;
import io.github.cdiasync.internal.time.Timer;
import java.lang.reflect.Method;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What all the asynchronous methods of one application share. */
public final class Engine {
  private static final int COURIERS = 64;
  private static final Duration COURIER_IDLE_TIME = Duration.ofSeconds(5);

  final Frames frames = new Frames();
  final InFlight inFlight = new InFlight();
  final Failures failures;
  final UnreadFailures unreadFailures;
  final FailureLog failureLog;
  final Listeners listeners;
  final KeepAlive keepAlive;
  final boolean recordsCallSites;
  final AtomicInteger tasksCutOff = new AtomicInteger();
  final List<Pool> pools = new CopyOnWriteArrayList<>();

  /** Delivers outcomes for threads that must not run users' code: the timer, a commit, a server. */
  final Pool courier;

  /** The same for failure events, apart so that blocked observers keep no future open. */
  final FailureQueue failureQueue;

  final SystemTimer timer;
  private final Queue<Ledger> ledgers = new ConcurrentLinkedQueue<>();
  private final Backlog backlog;
  private final @Nullable StallWatch stallWatch;
  private final Map<String, AsyncAbortedException> shutdownFailures = new ConcurrentHashMap<>();
  private volatile Consumer<Ledger> ledgerFollower = ledger -> {};
  private final AtomicBoolean stopping = new AtomicBoolean();
  private volatile boolean closed;

  public Engine(
      ThreadSource threads,
      FailureObservers observers,
      Supplier<List<AsyncCallListener>> listeners,
      EngineSettings settings) {
    this.backlog = new Backlog(() -> Stats.read(ledgers), settings.backlogClock());
    this.timer = new SystemTimer(threads.factory("timer"));
    Capacity unbounded = new Capacity("courier", Integer.MAX_VALUE, false);
    ThreadFactory couriers = threads.factory("courier");
    this.courier = new Pool(COURIERS, unbounded, COURIER_IDLE_TIME, couriers, timer);
    this.failureQueue =
        new FailureQueue(
            new Pool(COURIERS, unbounded, COURIER_IDLE_TIME, couriers, timer),
            settings.queueSizes());
    this.failureLog = new FailureLog(timer, this::sendByCourier);
    this.failures = new Failures(observers, frames, failureLog);
    this.unreadFailures = new UnreadFailures(timer, this::sendByCourier, failureLog);
    this.stallWatch =
        settings
            .stallAfter()
            .map(limit -> new StallWatch(inFlight::list, limit, timer, this::sendByCourier))
            .orElse(null);
    this.listeners = new Listeners(listeners);
    this.keepAlive =
        new KeepAlive(
            threads.isStandalone() ? threads.factory("keep-alive") : null,
            () -> closed || isIdle());
    this.recordsCallSites = settings.recordsCallSites();
  }

  public MethodPlan plan(
      Class<?> beanClass,
      Method method,
      String executorName,
      Stage stages,
      CallContext context,
      Conventions conventions) {
    MethodPlan plan =
        new MethodPlan(this, beanClass, method, executorName, stages, context, conventions);
    ledgers.add(plan.ledger);
    ledgerFollower.accept(plan.ledger);
    return plan;
  }

  /** Shows the one follower each method's ledger at least once, also of those planned later. */
  public void followLedgers(Consumer<Ledger> follower) {
    ledgerFollower = follower;
    ledgers.forEach(follower);
  }

  /** Shows the one follower each failure that is not fired, because an observer led to the call. */
  public void followUnfiredFailures(Consumer<AsyncFailure> follower) {
    failures.unfiredFollower = follower;
  }

  /** Builds a pool that is drained and closed with the engine. */
  public Pool newPool(int maxThreads, Capacity capacity, Duration idleTime, ThreadFactory threads) {
    Pool pool = new Pool(maxThreads, capacity, idleTime, threads, timer);
    pools.add(pool);
    return pool;
  }

  public Timer timer() {
    return timer;
  }

  void admit(Call call) {
    inFlight.add(call);
    backlog.callMade(call.number);
    keepAlive.ensure();
    if (stallWatch != null) {
      stallWatch.callMade();
    }
  }

  /** Where the failures of single calls and tasks are logged. */
  public FailureLog failureLog() {
    return failureLog;
  }

  /**
   * The failure of a call or task that shutdown cuts off. All with the same message share one,
   * since an exception for each of a full queue may not fit the heap. One with a call site cannot.
   */
  AsyncAbortedException shutdownFailure(String message) {
    return recordsCallSites
        ? new AsyncAbortedException(Reason.SHUTDOWN, message)
        : shutdownFailures.computeIfAbsent(
            message, text -> new AsyncAbortedException(Reason.SHUTDOWN, text));
  }

  /** Runs an errand on a courier thread, or on this one if there is none to be had. */
  public void sendByCourier(Runnable errand) {
    Errand.send(courier, errand);
  }

  /** The call whose body, or whose failure observers, this thread is running as its worker. */
  public @Nullable Call currentCall() {
    Frame frame = frames.current();
    return frame != null && frame.isWorker ? frame.call : null;
  }

  /** Work that keeps this thread busy: a call that passes the test, or a task of the named pool. */
  public Optional<Job> currentWork(Predicate<Call> test, String poolName) {
    for (Frame frame = frames.current(); frame != null; frame = frame.outer) {
      if (frame.isWorker && frame.call != null && test.test(frame.call)) {
        return Optional.of(frame.call);
      }
    }
    return pools.stream()
        .filter(pool -> pool.name().equals(poolName))
        .flatMap(pool -> pool.currentJob().stream())
        .findFirst();
  }

  /** Whether a failure observer led to what this thread is doing. */
  public boolean isHandlingFailure() {
    Frame frame = frames.current();
    return frame != null && frame.handlingFailure;
  }

  /** Fires and logs, on this thread, the failure of a call whose last attempt has failed. */
  public void reportFailure(AsyncCall call, Throwable cause, boolean madeInFailureHandling) {
    Frame frame = frames.enterTask(null, false);
    try {
      failures.report(call, AsyncOutcome.FAILED, cause, madeInFailureHandling);
    } finally {
      frames.exit(frame);
    }
  }

  /** The calls in flight, oldest first. */
  public List<Call> calls() {
    return inFlight.list();
  }

  public int inFlight() {
    return inFlight.count();
  }

  /** See {@link AsyncMonitor#awaitIdle(Duration)}. */
  public boolean awaitIdle(Duration limit) {
    Frame frame = frames.current();
    if (frame != null && frame.call != null) {
      throw new IllegalStateException(
          "awaitIdle was called from inside "
              + frame.call
              + ", so it would wait for itself. Wait for the futures that you need instead.");
    }
    try {
      return inFlight.awaitIdle(Deadline.after(limit));
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException(
          "Interrupted while waiting for " + inFlight() + " asynchronous call(s)", interrupted);
    }
  }

  public AsyncStats stats() {
    return Stats.read(ledgers);
  }

  boolean isIdle() {
    return inFlight.count() == 0 && pools.stream().allMatch(Pool::isIdle) && inFlight.count() == 0;
  }

  public boolean isClosed() {
    return closed;
  }

  void refuseFurtherCalls() {
    closed = true;
  }

  /**
   * Lets calls finish for up to {@code timeout}, and then ends the rest.
   *
   * @return false, at once, if this has been done before
   */
  public boolean shutDown(Duration timeout, Pause pause) {
    boolean first = stopping.compareAndSet(false, true);
    if (first) {
      new Shutdown(this, timeout, pause).run();
    }
    return first;
  }
}

package io.github.cdiasync.internal.engine;

import io.github.cdiasync.AsyncAbortedException;
import io.github.cdiasync.internal.pool.Pool;
import io.github.cdiasync.internal.text.Log;
import io.github.cdiasync.internal.text.Names;
import io.github.cdiasync.internal.time.Deadline;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Stops an engine, while beans still work. Every step is bounded.
 *
 * <ol>
 *   <li>Drain: calls go on, new ones too, since a follow-up may come from any thread.
 *   <li>Refuse further calls, and claim all that are left: first the waiting ones, so that none
 *       takes the thread of one that is interrupted.
 *   <li>Deliver their outcomes by courier, so that one slow callback holds up nothing.
 *   <li>Wait briefly for interrupted bodies, complete any future still open, and log one summary.
 * </ol>
 */
final class Shutdown {
  private static final Duration DELIVERY_TIME = Duration.ofSeconds(5);
  private static final Duration UNWINDING_TIME = Duration.ofSeconds(2);
  private static final Duration STEP = Duration.ofMillis(50);

  private final Engine engine;
  private final Duration timeout;

  /** A call that closes the container is in flight, and cannot be waited for. */
  private final @Nullable Call own;

  private boolean interrupted;

  Shutdown(Engine engine, Duration timeout) {
    Frame frame = engine.frames.current();
    this.engine = engine;
    this.timeout = timeout;
    this.own = frame == null ? null : frame.call;
  }

  void run() {
    awaitQuiet(Deadline.after(timeout));
    engine.refuseFurtherCalls();
    List<Call> cutOff = claimAll();
    engine.pools.forEach(Pool::abandonJobs);
    Queue<Call> undelivered = deliver(cutOff);
    awaitQuiet(Deadline.after(UNWINDING_TIME));
    engine.inFlight.list().forEach(Call::publish);
    if (!cutOff.isEmpty()) {
      summarise(cutOff, undelivered.size());
    }
    if (engine.tasksCutOff.get() > 0) {
      Log.warn(
          "Shutdown cut off "
              + engine.tasksCutOff.get()
              + " task(s) submitted to injected executors, after cdi-async.shutdown-timeout ("
              + Names.duration(timeout)
              + ").");
    }
    engine.unreadFailures.close();
    endThreads();
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  /** An interrupt ends this wait, and is kept from the later ones, which are short. */
  private void awaitQuiet(Deadline deadline) {
    while (!isQuiet() && !deadline.passed()) {
      LockSupport.parkNanos(Math.min(deadline.nanosLeft(), STEP.toNanos() / 10));
      if (Thread.interrupted()) {
        interrupted = true;
        return;
      }
    }
  }

  private boolean isQuiet() {
    if (engine.tasksCutOff.get() > 0 && !engine.courier.isIdle()) {
      return false; // Their futures are being completed.
    }
    Frame frame = engine.frames.current();
    return frame == null ? engine.isIdle() : engine.inFlight.count() <= (own == null ? 0 : 1);
  }

  private List<Call> claimAll() {
    List<Call> calls = engine.inFlight.list();
    calls.forEach(Call::skip);
    List<Call> claimed = new ArrayList<>();
    for (Call call : calls) {
      if (call != own && !call.isEnded() && call.claim(cutOff(call), true)) {
        claimed.add(call);
      }
    }
    return claimed;
  }

  private Ending cutOff(Call call) {
    return Ending.aborted(
        AsyncAbortedException.Reason.SHUTDOWN,
        call
            + (call.neverStarted() ? " never started" : " did not finish")
            + ": the application stopped, and cdi-async.shutdown-timeout ("
            + Names.duration(timeout)
            + ") had passed",
        null);
  }

  /** Futures go first. One courier keeps the order; another joins it at each step that passes. */
  private Queue<Call> deliver(List<Call> calls) {
    Queue<Call> queue = new ConcurrentLinkedQueue<>();
    calls.stream().filter(call -> call.future != null).forEach(queue::add);
    calls.stream().filter(call -> call.future == null).forEach(queue::add);
    Deadline deadline = Deadline.after(DELIVERY_TIME);
    Semaphore finished = new Semaphore(0);
    Runnable courier =
        () -> {
          Call call;
          while (!deadline.passed() && (call = queue.poll()) != null) {
            call.deliver(true);
          }
          finished.release();
        };
    while (!queue.isEmpty() && !deadline.passed()) {
      engine.sendByCourier(courier);
      try {
        if (finished.tryAcquire(STEP.toNanos(), TimeUnit.NANOSECONDS)) {
          break;
        }
      } catch (InterruptedException e) {
        interrupted = true;
      }
    }
    return queue;
  }

  private void summarise(List<Call> cutOff, int undelivered) {
    Map<String, Long> byMethod = new TreeMap<>();
    cutOff.stream()
        .collect(Collectors.groupingBy(call -> call.plan, Collectors.counting()))
        .forEach((plan, count) -> byMethod.merge(plan.toString(), count, Long::sum));
    long unhandled =
        cutOff.stream().filter(call -> call.future == null).count()
            - engine.failures.handledAtShutdown.get();
    Throwable observerFailure = engine.failures.observerFailureAtShutdown.get();
    StringBuilder text =
        new StringBuilder("Shutdown cut off " + cutOff.size() + " asynchronous call(s)")
            .append(" after cdi-async.shutdown-timeout (" + Names.duration(timeout) + "):");
    byMethod.forEach((method, count) -> text.append("\n  " + count + " of " + method));
    if (unhandled > 0) {
      text.append("\nNo observer marked the failure of " + unhandled + " void call(s) as handled.");
    }
    if (undelivered > 0) {
      text.append("\nSlow observers or callbacks left no time to tell of " + undelivered + ".");
    }
    if (observerFailure != null) {
      text.append("\nAt least one observer failed; the first failure follows.");
    }
    if (unhandled > 0 || observerFailure != null) {
      Log.error(text.toString(), observerFailure);
    } else {
      Log.warn(text.toString());
    }
  }

  private void endThreads() {
    List<Thread> ending = new ArrayList<>(engine.courier.close());
    engine.pools.forEach(pool -> ending.addAll(pool.close()));
    engine.timer.close();
    Optional.ofNullable(engine.keepAlive.wake()).ifPresent(ending::add);
    Deadline deadline = Deadline.after(Duration.ofMillis(500));
    try {
      for (Thread thread : ending) {
        TimeUnit.NANOSECONDS.timedJoin(thread, deadline.nanosLeft());
      }
    } catch (InterruptedException e) {
      interrupted = true;
    }
  }
}

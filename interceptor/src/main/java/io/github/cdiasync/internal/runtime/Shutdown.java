package io.github.cdiasync.internal.runtime;

import io.github.cdiasync.AsyncOutcome;
import io.github.cdiasync.internal.call.Attempt;
import io.github.cdiasync.internal.call.Call;
import io.github.cdiasync.internal.call.CallServices;
import io.github.cdiasync.internal.call.Ending;
import io.github.cdiasync.internal.call.Frame;
import io.github.cdiasync.internal.pool.Pool;
import io.github.cdiasync.internal.text.Log;
import io.github.cdiasync.internal.text.Names;
import io.github.cdiasync.internal.time.Deadline;
import io.github.cdiasync.internal.time.Pause;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * Stops an engine, while beans still work. Every step is bounded.
 *
 * <ol>
 *   <li>Drain: calls go on, new ones too, since a follow-up may come from any thread. A call that
 *       is due only after the drain ends at once.
 *   <li>Refuse further calls, and claim all that are left: first the waiting ones, so that none
 *       takes the thread of one that is interrupted.
 *   <li>Deliver their outcomes on callback threads, so that one slow callback holds up nothing.
 *   <li>Wait briefly for interrupted bodies, complete any future still open, and log one summary.
 * </ol>
 */
final class Shutdown {
  private static final Duration DELIVERY_TIME = Duration.ofSeconds(5);
  private static final Duration UNWINDING_TIME = Duration.ofSeconds(2);
  private static final Duration STEP = Duration.ofMillis(50);

  private final Engine engine;
  private final CallServices services;
  private final Duration timeout;
  private final Pause pause;

  /** The calls that close the container or exit the JVM: in flight, and waiting for this. */
  private final Set<Call> own = new HashSet<>();

  private final List<Call> dueTooLate = new ArrayList<>();
  private int undelivered;
  private boolean interrupted;
  private boolean drainInterrupted;

  Shutdown(Engine engine, Duration timeout, Pause pause) {
    Frame frame = engine.services.frames().current();
    Call current = frame == null ? null : frame.call();
    this.engine = engine;
    this.services = engine.services;
    this.timeout = timeout;
    this.pause = pause;
    if (current != null) {
      own.add(current);
    }
    Map<Thread, Boolean> exiting = new HashMap<>();
    for (Call call : engine.calls()) {
      Thread worker = call.attempt().worker();
      if (worker != null && exiting.computeIfAbsent(worker, Shutdown::isExiting)) {
        own.add(call);
      }
    }
  }

  private static boolean isExiting(Thread thread) {
    return Arrays.stream(thread.getStackTrace())
        .anyMatch(
            at ->
                at.getClassName().equals("java.lang.Runtime") && at.getMethodName().equals("exit"));
  }

  /** The first step. Tells whether all calls have ended. */
  boolean drain() {
    Deadline drain = Deadline.after(timeout);
    await(() -> isDrained(drain), drain);
    drainInterrupted = interrupted;
    return !interrupted && !drain.passed();
  }

  /** Takes the place of the other steps. */
  void leaveOpen() {
    if (!dueTooLate.isEmpty()) {
      summarise(dueTooLate);
    }
  }

  /** The other steps. */
  void finish() {
    services.openCalls().close();
    List<Call> cutOff = claimAll();
    services.pools().forEach(Pool::abandonJobs);
    List<Thread> ending = new ArrayList<>();
    engine.stoppables.forEach(part -> ending.addAll(part.close()));
    undelivered += deliver(cutOff);
    cutOff.addAll(dueTooLate);
    await(this::isQuiet, Deadline.after(UNWINDING_TIME));
    List<Call> unfired = engine.failureQueue.abandon();
    engine.calls().forEach(Call::completeFuture);
    if (!unfired.isEmpty()) {
      summariseUnfired(unfired);
    }
    if (!cutOff.isEmpty()) {
      summarise(cutOff);
    }
    if (engine.tasksCutOff.get() > 0) {
      Log.warn(
          "Shutdown cut off "
              + engine.tasksCutOff.get()
              + " task(s) submitted to injected executors, "
              + when()
              + ".");
    }
    services.unreadFailures().close();
    services.failureLog().close();
    endThreads(ending);
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  private String when() {
    return drainInterrupted
        ? "because the stopping thread was interrupted"
        : "after cdi-async.shutdown-timeout (" + Names.duration(timeout) + ")";
  }

  /** An interrupt ends this wait, and is kept from the later ones, which are short. */
  private void await(BooleanSupplier condition, Deadline deadline) {
    try {
      while (!condition.getAsBoolean() && !deadline.passed()) {
        pause.forNanos(Math.min(deadline.nanosLeft(), STEP.toNanos() / 10));
      }
    } catch (InterruptedException e) {
      interrupted = true;
    }
  }

  /** A call that waits for its time is not in flight, so the queues are asked before and after. */
  private boolean isDrained(Deadline drain) {
    boolean noneWaited = noneWaitsForATime(drain); // First, since that cancels repeated calls.
    List<Call> claimed = new ArrayList<>();
    for (Function<Duration, List<Attempt>> notDueWithin : engine.lateAttempts) {
      for (Attempt attempt : notDueWithin.apply(Duration.ofNanos(drain.nanosLeft()))) {
        Call call = attempt.call();
        String why =
            ": the application stopped, and "
                + (call.plan().isPaused() ? "the method was paused" : "it was not due in time");
        if (call.claim(
            Ending.of(AsyncOutcome.SHUTDOWN, engine.shutdownFailure(call + why)), true)) {
          claimed.add(call);
        }
      }
    }
    undelivered += deliver(claimed);
    dueTooLate.addAll(claimed);
    return noneWaited && isQuiet() && noneWaitsForATime(drain);
  }

  private boolean noneWaitsForATime(Deadline drain) {
    boolean waits = false;
    for (Stoppable part : engine.stoppables) {
      waits |= part.drain(Duration.ofNanos(drain.nanosLeft()));
    }
    return !waits && engine.timedQueues.stream().allMatch(TimedQueue::isEmpty);
  }

  private boolean isQuiet() {
    if (engine.tasksCutOff.get() > 0 && !services.callbacks().isIdle()) {
      return false; // Their futures are being completed.
    }
    boolean fromOutside = own.isEmpty() && services.frames().current() == null;
    return fromOutside ? engine.isIdle() : engine.inFlight() <= own.size();
  }

  private List<Call> claimAll() {
    List<Call> calls = engine.calls();
    calls.forEach(call -> call.attempt().skip());
    List<Call> claimed = new ArrayList<>();
    for (Call call : calls) {
      if (!own.contains(call) && !call.isEnded() && call.claim(cutOff(call), true)) {
        claimed.add(call);
      }
    }
    return claimed;
  }

  private Ending cutOff(Call call) {
    return Ending.of(
        AsyncOutcome.SHUTDOWN,
        engine.shutdownFailure(
            call
                + (call.neverStarted() ? " never started" : " did not finish")
                + ": the application stopped, and it was cut off "
                + when()));
  }

  /**
   * Futures go first. One thread keeps the order; another joins it at each step that passes.
   *
   * @return how many deliveries were not over in time
   */
  private int deliver(List<Call> calls) {
    Queue<Call> queue = new ConcurrentLinkedQueue<>();
    calls.stream().filter(Call::returnsFuture).forEach(queue::add);
    calls.stream().filter(call -> !call.returnsFuture()).forEach(queue::add);
    Deadline deadline = Deadline.after(DELIVERY_TIME);
    AtomicInteger open = new AtomicInteger(calls.size());
    Runnable deliveries =
        () -> {
          Call call;
          while (!deadline.passed() && (call = queue.poll()) != null) {
            call.deliver(true);
            open.decrementAndGet();
          }
        };
    while (open.get() > 0 && !deadline.passed()) {
      if (!queue.isEmpty()) {
        engine.runOnCallbackThread(deliveries);
      }
      await(() -> open.get() == 0, Deadline.after(STEP));
    }
    return open.get();
  }

  private void summarise(List<Call> cutOff) {
    long unhandled =
        cutOff.stream().filter(call -> call.recipient() == services.failures()).count()
            - services.failures().handledAtShutdown();
    Throwable observerFailure = services.failures().observerFailureAtShutdown();
    StringBuilder text =
        new StringBuilder("Shutdown cut off " + cutOff.size() + " asynchronous call(s)")
            .append(
                dueTooLate.size() == cutOff.size()
                    ? " that were not due in time:"
                    : " " + when() + ":");
    text.append(countsBy(Call::toString, cutOff));
    Map<String, String> failures = new TreeMap<>();
    for (Call call : cutOff) {
      call.attempt().earlierFailure().ifPresent(failure -> failures.put(call.toString(), failure));
    }
    failures.forEach(
        (method, failure) -> text.append("\nOne of " + method + " had failed with " + failure));
    if (unhandled > 0) {
      text.append("\nNo observer marked the failure of " + unhandled + " void call(s) as handled.");
    }
    if (undelivered > 0) {
      text.append(
          "\nSlow observers or callbacks kept " + undelivered + " from being told in time.");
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

  /** These had failed before the drain was over, and their events were still waiting. */
  private static void summariseUnfired(List<Call> unfired) {
    Log.error(
        "Shutdown left the events of "
            + unfired.size()
            + " failed call(s) unfired, because observers were too slow:"
            + countsBy(call -> call + ", ended as " + call.ending(), unfired),
        unfired.get(0).failure());
  }

  private static String countsBy(Function<Call, String> description, List<Call> calls) {
    return calls.stream()
        .collect(Collectors.groupingBy(description, TreeMap::new, Collectors.counting()))
        .entrySet()
        .stream()
        .map(group -> "\n  " + group.getValue() + " of " + group.getKey())
        .collect(Collectors.joining());
  }

  private void endThreads(List<Thread> ending) {
    ending.addAll(services.callbacks().close());
    ending.addAll(engine.failureQueue.close());
    services.pools().forEach(pool -> ending.addAll(pool.close()));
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

package io.github.cdiasync.races;

import io.github.cdiasync.AsyncOutcome;
import io.github.cdiasync.AsyncStats;
import io.github.cdiasync.internal.call.Conventions;
import io.github.cdiasync.internal.call.Invocation;
import io.github.cdiasync.internal.call.MethodPlan;
import io.github.cdiasync.internal.call.Stage;
import io.github.cdiasync.internal.context.CallContext;
import io.github.cdiasync.internal.pool.Capacity;
import io.github.cdiasync.internal.runtime.Engine;
import io.github.cdiasync.internal.runtime.EngineSettings;
import io.github.cdiasync.internal.runtime.ThreadSource;
import io.github.cdiasync.internal.stages.ConcurrencyLimit;
import io.github.cdiasync.internal.stages.ExecutorStage;
import io.github.cdiasync.internal.stages.KeyQueues;
import io.github.cdiasync.internal.stages.Merging;
import io.github.cdiasync.internal.stages.PoolStage;
import io.github.cdiasync.internal.stages.Repeats;
import io.github.cdiasync.internal.stages.Retries;
import io.github.cdiasync.internal.stages.RunTimeouts;
import io.github.cdiasync.internal.stages.Timeouts;
import io.github.cdiasync.internal.time.Pause;
import io.github.cdiasync.internal.time.RetryPolicy;
import io.github.cdiasync.internal.time.Timer;
import io.github.cdiasync.internal.time.Timetable;
import java.lang.reflect.Method;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One real engine, for one sample. The actors play what lies outside it: the executor's thread, the
 * timer's thread and the transaction manager.
 */
final class RaceEngine {
  /** A guard against a hang, not a measure of speed. */
  static final Duration PATIENCE = Duration.ofSeconds(20);

  // Held, because the JDK forgets the level of a logger that nobody holds.
  static final Logger LOG = Logger.getLogger("io.github.cdiasync");
  private static final Duration DAY = Duration.ofDays(1);
  private static final Capacity ROOM = new Capacity("races", Integer.MAX_VALUE, false);
  private static final Method RETURNS_FUTURE = method("returnsFuture");
  private static final Method RETURNS_VOID = method("returnsVoid");

  static {
    LOG.setLevel(Level.OFF);
  }

  @SuppressWarnings("UnusedMethod") // The engine only reads the signatures.
  private interface Bean {
    CompletableFuture<String> returnsFuture();

    void returnsVoid();
  }

  final Engine engine =
      new Engine(
          new Daemons(), Trace.OBSERVERS, () -> List.of(Trace.LISTENER), EngineSettings.PLAIN);

  private final KeyQueues keys = new KeyQueues();
  private final Queue<Runnable> tasks = new ConcurrentLinkedQueue<>();
  private final Queue<Runnable> alarms = new ConcurrentLinkedQueue<>();

  /** An executor that only queues. Unlike a pool, it never clears an interrupt. */
  final Stage executor = new ExecutorStage(tasks::add, engine);

  MethodPlan futureMethod(Stage stages) {
    return engine.plan(
        Bean.class, RETURNS_FUTURE, "races", stages, CallContext.PLAIN, Conventions.NONE);
  }

  MethodPlan futureMethod(Conventions conventions) {
    return engine.plan(
        Bean.class, RETURNS_FUTURE, "races", executor, CallContext.PLAIN, conventions);
  }

  MethodPlan voidMethod(Stage stages) {
    return engine.plan(
        Bean.class, RETURNS_VOID, "races", stages, CallContext.PLAIN, Conventions.NONE);
  }

  Stage timeout(Stage next) {
    return new Timeouts(this::setAlarm, null, Duration.ofSeconds(1), next);
  }

  Stage startTimeout(Stage next) {
    return new Timeouts(this::setAlarm, Duration.ofSeconds(1), null, next);
  }

  Stage onePermit(int queueSize) {
    return new ConcurrencyLimit(1).before(executor, new Capacity("races", queueSize, false));
  }

  /** All calls have the same key. */
  Stage keyed(Stage next) {
    return keys.before(next, ROOM);
  }

  Stage merging(boolean replace) {
    return new Merging(replace, keys, ROOM, keyed(executor));
  }

  /** The retry is due at once, and its alarm rings as the next task. */
  Stage retryOnce(Stage next) {
    Timer asATask =
        (delay, action) -> {
          tasks.add(action);
          return () -> tasks.remove(action);
        };
    RetryPolicy policy =
        new RetryPolicy(2, Duration.ZERO, Duration.ZERO, List.of(Exception.class), List.of());
    return new Retries(engine, asATask, policy, ROOM, next);
  }

  /** A method whose first run is the next task, and whose second is due a day later. */
  MethodPlan repeatedMethod() {
    AtomicBoolean first = new AtomicBoolean(true);
    Timetable times = now -> new Timetable.Slot(first.getAndSet(false) ? now : now.plus(DAY), DAY);
    Timer timer =
        (delay, action) -> {
          if (delay.compareTo(PATIENCE) > 0) {
            return setAlarm(delay, action);
          }
          tasks.add(action);
          return () -> tasks.remove(action);
        };
    Repeats repeats = new Repeats(engine, timer, times, false, ROOM, executor);
    Conventions repeated =
        new Conventions() {
          @Override
          public @Nullable Object proceed(Invocation method, @Nullable CompletableFuture<?> callers)
              throws Throwable {
            return repeats.run(result -> method.proceed());
          }
        };
    return engine.plan(Bean.class, RETURNS_FUTURE, "races", repeats, CallContext.PLAIN, repeated);
  }

  /** Runs tasks until the call's body has run. */
  void runBodyOf(Trace call) {
    StartLine.await("the body", () -> !runNext() && call.hasRun());
  }

  Stage runTimeout(Stage next) {
    return new RunTimeouts(this::setAlarm, Duration.ofSeconds(1), next);
  }

  /** Rings the oldest alarm, unless it has been cancelled. */
  void ringAlarm() {
    Optional.ofNullable(alarms.poll()).ifPresent(Runnable::run);
  }

  Stage poolOfOneThread(int queueSize) {
    Capacity capacity = new Capacity("races", queueSize, false);
    return new PoolStage(
        engine, engine.newPool(1, capacity, PATIENCE, new Daemons().factory("races")));
  }

  private Timer.Alarm setAlarm(Duration delay, Runnable action) {
    alarms.add(action);
    return () -> alarms.remove(action);
  }

  /** Takes the oldest alarm, as a timer does when it is due. Cancelling it is then too late. */
  Runnable dueAlarm() {
    return alarms.remove();
  }

  /** Takes the oldest task, so that no other actor can. */
  Runnable nextTask() {
    return tasks.remove();
  }

  /** Runs the oldest task on this thread, and tells whether there was one. */
  boolean runNext() {
    Runnable task = tasks.poll();
    if (task != null) {
      task.run();
      if (Thread.interrupted()) {
        throw new AssertionError("An interrupt was left for the thread's next task");
      }
    }
    return task != null;
  }

  /** Stops the engine, with no time to drain. */
  void shutDown() {
    engine.shutDown(Duration.ZERO, Pause.SLEEP);
  }

  /** Runs what is left, checks that the engine holds nothing and agrees with each trace. */
  String settle(Trace... traces) {
    StartLine.await("every call to end", () -> !runNext() && engine.inFlight() == 0);
    shutDown();
    AsyncStats.Figures total = engine.stats().total();
    Trace.check(alarms.isEmpty(), "an alarm outlived its call");
    Trace.check(total.waiting() == 0 && total.running() == 0, "the statistics show an open call");
    for (AsyncOutcome outcome : AsyncOutcome.values()) {
      long heard = Stream.of(traces).filter(trace -> trace.endedAs(outcome)).count();
      Trace.check(total.ended(outcome) == heard, "the statistics and the listener disagree");
    }
    return Stream.of(traces).map(Trace::result).collect(Collectors.joining(" then "));
  }

  private static Method method(String name) {
    try {
      return Bean.class.getMethod(name);
    } catch (NoSuchMethodException e) {
      throw new LinkageError(name, e);
    }
  }

  private static final class Daemons implements ThreadSource {
    @Override
    public ThreadFactory factory(String role) {
      return task -> {
        Thread thread = new Thread(task, role);
        thread.setDaemon(true);
        return thread;
      };
    }

    @Override
    public boolean isStandalone() {
      return false;
    }
  }
}

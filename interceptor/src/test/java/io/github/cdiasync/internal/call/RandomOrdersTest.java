package io.github.cdiasync.internal.call;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.AsyncCall;
import io.github.cdiasync.AsyncCallListener;
import io.github.cdiasync.AsyncFailure;
import io.github.cdiasync.AsyncOutcome;
import io.github.cdiasync.AsyncStats;
import io.github.cdiasync.internal.context.CallContext;
import io.github.cdiasync.internal.pool.Capacity;
import io.github.cdiasync.internal.runtime.Engine;
import io.github.cdiasync.internal.runtime.EngineSettings;
import io.github.cdiasync.internal.runtime.ThreadSource;
import io.github.cdiasync.internal.stages.AfterCommit;
import io.github.cdiasync.internal.stages.Commits;
import io.github.cdiasync.internal.stages.ConcurrencyLimit;
import io.github.cdiasync.internal.stages.ExecutorStage;
import io.github.cdiasync.internal.stages.Timeouts;
import io.github.cdiasync.internal.time.Pause;
import io.github.cdiasync.internal.time.Timer;
import java.lang.reflect.Method;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadFactory;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/**
 * Drives seeded random orders of everything that can happen to a call through the engine. It gets
 * no threads, so a seed always gives the same run, and some steps happen from inside a body.
 */
class RandomOrdersTest {
  private static final int SEEDS = Integer.getInteger("seeds", 400);
  private static final int STEPS = 150;
  private static final int PERMITS = 2;

  @Test
  void everyCallHasExactlyOneOutcomeAndNoneStaysInFlight() {
    java.util.logging.Logger logger = java.util.logging.Logger.getLogger("io.github.cdiasync");
    logger.setLevel(java.util.logging.Level.OFF);
    Set<AsyncOutcome> seen = EnumSet.noneOf(AsyncOutcome.class);
    try {
      for (int seed = 0; seed < SEEDS; seed++) {
        try {
          seen.addAll(new Run(seed).play());
        } catch (AssertionError broken) {
          throw new AssertionError("Seed " + seed + ": " + broken.getMessage(), broken);
        }
      }
    } finally {
      logger.setLevel(null);
    }
    assertThat(seen).as("outcomes that the runs reached").containsExactly(AsyncOutcome.values());
  }

  interface Shapes {
    void fire();

    Future<Object> ask();
  }

  /** What happened to one call. */
  private static final class History {
    final List<AsyncCallListener.Ending> endings = new ArrayList<>();
    final List<Throwable> events = new ArrayList<>();
    boolean limited;
    boolean returnsFuture;
    boolean inBody;
    int bodyRuns;
    Future<?> future;
    Throwable refusal;
  }

  private static final class Run
      implements AsyncCallListener, FailureObservers, ThreadSource, Timer, Commits {
    final Random random;
    final Engine engine = new Engine(this, this, () -> List.of(this), EngineSettings.PLAIN);
    final List<MethodPlan> plans = new ArrayList<>();
    final Set<MethodPlan> limitedPlans = new HashSet<>();
    final List<History> histories = new ArrayList<>();
    final List<Attempt> queued = new ArrayList<>();
    final List<Runnable> alarms = new ArrayList<>();
    final List<CompletableFuture<Object>> stages = new ArrayList<>();
    final List<String> violations = new ArrayList<>();
    Consumer<State> transaction;
    boolean inTransaction;
    int depth;

    Run(int seed) {
      random = new Random(seed);
      Stage executor = new ExecutorStage(this::execute, engine);
      AfterCommit held = new AfterCommit(this);
      Stage limited =
          new ConcurrencyLimit(PERMITS).before(executor, new Capacity("test", 5, false));
      Duration any = Duration.ofSeconds(1);
      for (Method method : List.of(shape("fire"), shape("ask"))) {
        for (Stage chain :
            List.of(executor, new Timeouts(this, any, any, executor), held.before(executor))) {
          plans.add(
              engine.plan(
                  Shapes.class, method, "test", chain, CallContext.PLAIN, Conventions.NONE));
        }
        for (Stage chain : List.of(limited, held.before(new Timeouts(this, any, any, limited)))) {
          plans.add(
              engine.plan(
                  Shapes.class, method, "test", chain, CallContext.PLAIN, Conventions.NONE));
          limitedPlans.add(plans.get(plans.size() - 1));
        }
      }
    }

    static Method shape(String name) {
      return Arrays.stream(Shapes.class.getMethods())
          .filter(m -> m.getName().equals(name))
          .findAny()
          .orElseThrow();
    }

    Set<AsyncOutcome> play() {
      for (int i = 0; i < STEPS; i++) {
        step();
      }
      if (random.nextBoolean()) {
        engine.shutDown(Duration.ZERO, Pause.SLEEP);
      }
      finishEverything();
      return verify();
    }

    void step() {
      switch (random.nextInt(14)) {
        case 0, 1, 2, 3, 4 -> call();
        case 5, 6, 7 -> takeAny(queued).ifPresent(Attempt::run);
        case 8 -> takeAny(queued).ifPresent(attempt -> attempt.dropped("a test", null));
        case 9 -> cancel();
        case 10 -> takeAny(alarms).ifPresent(Runnable::run);
        case 11 -> takeAny(stages).ifPresent(this::settle);
        case 12 -> toggleTransaction();
        default -> {
          if (depth == 0 && random.nextInt(40) == 0) {
            engine.shutDown(Duration.ZERO, Pause.SLEEP);
          }
        }
      }
    }

    <T> Optional<T> takeAny(List<T> items) {
      return items.isEmpty()
          ? Optional.empty()
          : Optional.of(items.remove(random.nextInt(items.size())));
    }

    void call() {
      MethodPlan plan = plans.get(random.nextInt(plans.size()));
      History history = new History();
      history.limited = limitedPlans.contains(plan);
      history.returnsFuture = plan.futures != null;
      boolean closed = engine.isClosed();
      try {
        if (!closed) {
          histories.add(history);
        }
        history.future =
            (Future<?>)
                plan.call(
                    new Invocation() {
                      @Override
                      public Object proceed() {
                        return body(history);
                      }

                      @Override
                      public Object[] arguments() {
                        return new Object[] {history};
                      }
                    });
        expect(!closed, "a call was accepted after shutdown");
      } catch (RejectedExecutionException refusal) {
        history.refusal = refusal;
      }
    }

    void execute(Runnable task) {
      switch (random.nextInt(10)) {
        case 0 -> throw new RejectedExecutionException("full");
        case 1 -> task.run();
        default -> queued.add((Attempt) task);
      }
    }

    Object body(History history) {
      history.bodyRuns++;
      history.inBody = true;
      expect(history.endings.isEmpty(), "a body started after its call had ended");
      expect(
          histories.stream().filter(Run::holdsAPermit).count() <= PERMITS,
          "the limit was exceeded");
      if (depth++ < 2 && random.nextInt(3) == 0) {
        step();
      }
      depth--;
      history.inBody = false;
      int result = random.nextInt(4);
      if (result == 0) {
        throw random.nextBoolean() ? new ArithmeticException() : new IllegalArgumentException();
      }
      if (!history.returnsFuture) {
        return null;
      }
      CompletableFuture<Object> stage = new CompletableFuture<>();
      if (result == 1) {
        stages.add(stage);
      } else {
        settle(stage);
      }
      return stage;
    }

    static boolean holdsAPermit(History history) {
      boolean pending = history.bodyRuns > 0 && history.future != null && !history.future.isDone();
      return history.limited && (history.inBody || pending);
    }

    void settle(CompletableFuture<Object> stage) {
      if (random.nextInt(3) == 0) {
        stage.completeExceptionally(new StackOverflowError());
      } else {
        stage.complete("value");
      }
    }

    void cancel() {
      Future<?> future =
          histories.isEmpty() ? null : histories.get(random.nextInt(histories.size())).future;
      if (future != null) {
        future.cancel(random.nextBoolean());
        expect(future.isDone(), "a future was open after cancel");
      }
    }

    void toggleTransaction() {
      inTransaction = !inTransaction;
      Consumer<State> ended = transaction;
      transaction = null;
      if (ended != null) {
        ended.accept(random.nextBoolean() ? State.COMMITTED : State.ROLLED_BACK);
      }
    }

    void finishEverything() {
      if (engine.isClosed()) {
        assertThat(engine.inFlight()).as("in flight after shutdown").isZero();
      }
      while (inTransaction || !queued.isEmpty() || !stages.isEmpty()) {
        if (inTransaction) {
          toggleTransaction();
        }
        takeAny(queued).ifPresent(Attempt::run);
        takeAny(stages).ifPresent(this::settle);
      }
    }

    Set<AsyncOutcome> verify() {
      assertThat(violations).isEmpty();
      assertThat(engine.calls()).isEmpty();
      assertThat(engine.inFlight()).isZero();
      assertThat(alarms).isEmpty();
      assertThat(Thread.interrupted()).as("an interrupt was left behind").isFalse();
      histories.forEach(Run::verify);
      Map<AsyncOutcome, Long> counts =
          histories.stream()
              .collect(
                  Collectors.groupingBy(r -> r.endings.get(0).outcome(), Collectors.counting()));
      AsyncStats.Figures total = engine.stats().total();
      counts.forEach((outcome, count) -> assertThat(total.ended(outcome)).isEqualTo(count));
      assertThat(List.of(total.submitted(), total.waiting(), total.running()))
          .containsExactly((long) histories.size(), 0L, 0L);
      return counts.keySet();
    }

    static void verify(History history) {
      assertThat(history.endings).hasSize(1);
      AsyncCallListener.Ending ending = history.endings.get(0);
      Throwable failure = ending.failure().orElse(null);
      assertThat(history.bodyRuns).isEqualTo(ending.started() ? 1 : 0);
      boolean fired =
          failure != null
              && !history.returnsFuture
              && history.refusal == null
              && ending.outcome() != AsyncOutcome.ROLLED_BACK;
      assertThat(history.events).isEqualTo(fired ? List.of(failure) : List.of());
      if (history.refusal != null) {
        assertThat(failure).isSameAs(history.refusal);
      } else if (history.returnsFuture) {
        assertThat(
                ((CompletableFuture<?>) history.future)
                    .handle((value, thrown) -> thrown == null ? value : thrown)
                    .getNow("open"))
            .isEqualTo(failure == null ? "value" : failure);
      }
    }

    /** An assertion inside a body would only fail that call. */
    void expect(boolean condition, String otherwise) {
      if (!condition) {
        violations.add(otherwise);
      }
    }

    static History historyOf(AsyncCall call) {
      return (History) call.arguments().get(0);
    }

    @Override
    public void ended(AsyncCall call, AsyncCallListener.Ending ending) {
      historyOf(call).endings.add(ending);
    }

    @Override
    public void notifySynchronous(AsyncFailure failure) {
      historyOf(failure.call()).events.add(failure.cause());
    }

    @Override
    public void notifyAsynchronous(AsyncFailure failure) {}

    @Override
    public ThreadFactory factory(String role) {
      return work -> {
        throw new IllegalStateException("no threads");
      };
    }

    @Override
    public boolean isStandalone() {
      return false;
    }

    @Override
    public Alarm schedule(Duration delay, Runnable action) {
      alarms.add(action);
      return () -> alarms.remove(action);
    }

    @Override
    public State state() {
      return inTransaction ? State.OPEN : State.COMMITTED;
    }

    @Override
    public Object key() {
      return inTransaction ? this : null;
    }

    @Override
    public void afterCompletion(Consumer<State> action) {
      transaction = action;
    }
  }
}

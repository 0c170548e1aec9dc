package io.github.cdiasync.internal.stages;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.AsyncCall;
import io.github.cdiasync.AsyncCallListener;
import io.github.cdiasync.AsyncFailure;
import io.github.cdiasync.AsyncOutcome;
import io.github.cdiasync.AsyncStats;
import io.github.cdiasync.internal.call.Attempt;
import io.github.cdiasync.internal.call.Conventions;
import io.github.cdiasync.internal.call.FailureObservers;
import io.github.cdiasync.internal.call.Invocation;
import io.github.cdiasync.internal.call.MethodPlan;
import io.github.cdiasync.internal.call.Stage;
import io.github.cdiasync.internal.context.CallContext;
import io.github.cdiasync.internal.pool.Capacity;
import io.github.cdiasync.internal.runtime.Engine;
import io.github.cdiasync.internal.runtime.EngineSettings;
import io.github.cdiasync.internal.runtime.ThreadSource;
import io.github.cdiasync.internal.support.ManualTimer;
import io.github.cdiasync.internal.support.TestEngine;
import io.github.cdiasync.internal.support.Transaction;
import io.github.cdiasync.internal.time.Pause;
import io.github.cdiasync.internal.time.RetryPolicy;
import java.io.IOException;
import java.lang.reflect.Method;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadFactory;

/** Three methods with random options, and a random order of all that can happen to their calls. */
final class RandomApplication implements AsyncCallListener, FailureObservers, ThreadSource {
  private static final int STEPS = 120;
  private static final int RATE = 3;
  private static final int PERMITS = 2;
  private static final Duration WINDOW = Duration.ofSeconds(2);

  private final Random random;
  private final Engine engine = new Engine(this, this, () -> List.of(this), EngineSettings.PLAIN);
  private final ManualTimer timer = new ManualTimer();
  private final Transaction transaction = new Transaction();
  private final AfterCommit commits = new AfterCommit(transaction);
  private final Capacity capacity = new Capacity("test", 8, false);
  private final KeyQueues keys = new KeyQueues();
  private final RateLimit rate = new RateLimit(RATE, WINDOW, timer);
  private final ConcurrencyLimit limit = new ConcurrencyLimit(PERMITS);

  private final List<Shape> shapes = new ArrayList<>();
  private final List<History> calls = new ArrayList<>();
  private final List<Runnable> tasks = new ArrayList<>();
  private final List<CompletableFuture<Object>> stages = new ArrayList<>();
  private final List<Long> ratedStarts = new ArrayList<>();
  private final Map<Object, History> lastOfKey = new HashMap<>();
  private final List<String> violations = new ArrayList<>();
  private final Set<String> reached = new HashSet<>();
  private int turns;
  private int depth;
  private boolean calm;

  RandomApplication(int seed) {
    random = new Random(seed);
    for (int i = 0; i < 3; i++) {
      shapes.add(new Shape());
    }
  }

  /** One method, with its stages in the order in which a deployment puts them. */
  private final class Shape {
    final boolean rated = random.nextInt(3) == 0;
    final boolean limited = random.nextInt(3) == 0;
    final boolean keyed = random.nextInt(4) > 0;
    final boolean delayed = random.nextInt(4) == 0;
    final int attempts = random.nextBoolean() ? 3 : 1;
    final MethodPlan plan;

    Shape() {
      Stage chain = new ExecutorStage(RandomApplication.this::execute, engine);
      chain = attempts > 1 ? new RefusedRetries(timer, chain) : chain;
      chain = random.nextInt(3) == 0 ? new RunTimeouts(timer, Duration.ofSeconds(1), chain) : chain;
      chain = rated ? rate.before(chain, capacity) : chain;
      chain = limited ? limit.before(chain, capacity) : chain;
      if (attempts > 1) {
        Duration wait = Duration.ofMillis(700);
        RetryPolicy policy =
            new RetryPolicy(attempts, wait, wait, List.of(Exception.class), List.of());
        chain = new Retries(engine, timer, policy, capacity, chain);
      }
      chain = keyed ? keys.before(chain, capacity) : chain;
      chain = takingATurn(chain);
      if (random.nextInt(3) == 0) {
        chain = new Timeouts(timer, Duration.ofSeconds(3), Duration.ofSeconds(5), chain);
      }
      chain = delayed ? new Delays(engine, timer, Duration.ZERO, true, capacity, chain) : chain;
      if (keyed && random.nextBoolean()) {
        chain = new Merging(random.nextInt(3) > 0, delayed ? null : keys, capacity, chain);
      }
      chain = random.nextInt(3) == 0 ? commits.before(chain) : chain;
      Method method = TestEngine.method(random.nextBoolean() ? "ask" : "tell");
      plan =
          engine.plan(
              TestEngine.Bean.class, method, "test", chain, CallContext.PLAIN, Conventions.NONE);
    }
  }

  /** Numbers the calls as they become due, which is the order that a key must keep. */
  private Stage takingATurn(Stage next) {
    return new Stage() {
      @Override
      public Stage next() {
        return next;
      }

      @Override
      public void accept(Attempt attempt, boolean onCaller) {
        adopted(attempt);
        next.accept(attempt, onCaller);
      }

      @Override
      public void adopted(Attempt attempt) {
        of(attempt.call()).turn = ++turns;
      }
    };
  }

  private void execute(Runnable task) {
    if (!calm && random.nextInt(25) == 0) {
      throw new RejectedExecutionException("planned");
    }
    tasks.add(task);
  }

  private final class History implements Invocation {
    final Shape shape = pick(shapes);
    final Integer key = random.nextInt(2);
    final Duration wait = Duration.ofMillis(shape.delayed ? random.nextInt(3) * 900L : 0);
    final long madeAt = timer.nanoTime();
    final List<AsyncCallListener.Ending> endings = new ArrayList<>();
    CompletableFuture<?> future;
    boolean refused;
    boolean inBody;
    int turn;
    int runs;
    int events;

    @Override
    public Object proceed() throws IOException {
      checkStart();
      runs++;
      inBody = true;
      depth++;
      for (int i = calm || depth > 3 ? 0 : random.nextInt(3); i > 0; i--) {
        step();
      }
      depth--;
      inBody = false;
      Thread.interrupted();
      int fate = calm ? 9 : random.nextInt(8);
      if (fate < 3) {
        throw new IOException("planned");
      }
      if (fate == 3 && shape.plan.toString().contains("ask")) {
        stages.add(new CompletableFuture<>());
        return stages.get(stages.size() - 1);
      }
      return completedFuture(this);
    }

    private void checkStart() {
      expect(!inBody && runs < shape.attempts, "overlapped itself, or ran too often");
      expect(timer.nanoTime() - madeAt >= wait.toNanos(), "started before its time");
      if (shape.keyed) {
        History last = lastOfKey.put(key, this);
        if (last != null && last != this) {
          expect(!last.inBody, "started while another body had its key");
          expect(runs == 0, "lost its key between two attempts");
          expect(last.turn < turn, "overtook a call with its key");
        }
      }
      if (shape.limited) {
        expect(
            calls.stream().filter(c -> c.shape.limited && c.inBody).count() < PERMITS,
            "had no permit");
      }
      if (shape.rated) {
        ratedStarts.add(timer.nanoTime());
        int earlier = ratedStarts.size() - 1 - RATE;
        expect(
            earlier < 0 || timer.nanoTime() - ratedStarts.get(earlier) >= WINDOW.toNanos(),
            "broke the rate");
      }
    }

    @Override
    public Object[] arguments() {
      return new Object[] {this};
    }

    @Override
    public Object key() {
      return key;
    }

    @Override
    public Instant dueAt(Instant released) {
      return released.plus(wait);
    }
  }

  private void expect(boolean holds, String otherwise) {
    if (!holds) {
      violations.add("A call " + otherwise);
    }
  }

  private <T> T pick(List<T> all) {
    return all.get(random.nextInt(all.size()));
  }

  private void step() {
    int choice = random.nextInt(20);
    if (choice < 7) {
      call();
    } else if (choice < 13 && !tasks.isEmpty()) {
      tasks.remove(random.nextInt(tasks.size())).run();
    } else if (choice < 16) {
      timer.advance(Duration.ofMillis(random.nextInt(800)));
    } else if (choice == 16 && !stages.isEmpty()) {
      CompletableFuture<Object> stage = stages.remove(random.nextInt(stages.size()));
      boolean unused =
          random.nextBoolean()
              ? stage.complete("late")
              : stage.completeExceptionally(new IOException());
    } else if (choice == 17 && !calls.isEmpty()) {
      Optional.ofNullable(pick(calls).future)
          .ifPresent(future -> future.cancel(random.nextBoolean()));
    } else if (transaction.key() == null) {
      transaction.begin();
    } else {
      transaction.end(random.nextInt(4) == 0 ? Commits.State.ROLLED_BACK : Commits.State.COMMITTED);
    }
  }

  private History call() {
    History call = new History();
    calls.add(call);
    try {
      call.future = (CompletableFuture<?>) call.shape.plan.call(call);
    } catch (RejectedExecutionException refusal) {
      call.refused = true;
    }
    return call;
  }

  private void drain() {
    calm = true;
    transaction.end(Commits.State.COMMITTED);
    for (int round = 0; round < 500 && !engine.calls().isEmpty(); round++) {
      List.copyOf(stages).forEach(stage -> stage.complete("late"));
      while (!tasks.isEmpty()) {
        tasks.remove(0).run();
      }
      timer.advance(Duration.ofMillis(500));
    }
  }

  /** Plays the run, checks it, and tells what it reached. */
  Set<String> play() {
    for (int i = 0; i < STEPS; i++) {
      step();
    }
    if (random.nextInt(3) > 0) {
      drain();
      for (int i = 0; i < 6; i++) { // No key, permit or room has been lost.
        History last = call();
        drain();
        assertThat(last.runs).as("runs of a call on an idle application").isOne();
      }
      assertThat(engine.calls()).as("calls left open").isEmpty();
    }
    engine.shutDown(Duration.ZERO, Pause.SLEEP);
    timer.advance(Duration.ofMillis(100)); // A refused retry's alarm.
    check();
    return reached;
  }

  private void check() {
    assertThat(violations).isEmpty();
    assertThat(engine.inFlight()).as("in flight").isZero();
    assertThat(timer.alarmsSet()).as("alarms").isZero();
    assertThat(capacity.deferred()).as("calls that count as waiting").hasValue(0);
    for (History call : calls) {
      assertThat(call.endings).as("endings of a call").hasSize(1);
      AsyncCallListener.Ending ending = call.endings.get(0);
      reached.add(ending.outcome().name());
      reached.add(ending.merged() ? "merged" : call.runs > 1 ? "retried" : "");
      if (call.future != null) {
        assertThat(call.future).isDone();
        assertThat(call.future.isCompletedExceptionally()).isEqualTo(ending.failure().isPresent());
      }
      boolean due =
          call.future == null
              && !call.refused
              && !ending.merged()
              && ending.failure().isPresent()
              && ending.outcome() != AsyncOutcome.ROLLED_BACK;
      assertThat(call.events).as("events of a call that ended as " + ending).isEqualTo(due ? 1 : 0);
    }
    AsyncStats.Figures total = engine.stats().total();
    assertThat(List.of(total.waiting(), total.running(), total.overrunning())).containsOnly(0L);
    assertThat(total.merged())
        .isEqualTo(calls.stream().filter(c -> c.endings.get(0).merged()).count());
    for (AsyncOutcome outcome : AsyncOutcome.values()) {
      assertThat(total.ended(outcome))
          .as("calls that ended as " + outcome)
          .isEqualTo(calls.stream().filter(c -> c.endings.get(0).outcome() == outcome).count());
    }
  }

  private static History of(AsyncCall call) {
    return (History) call.arguments().get(0);
  }

  @Override
  public void ended(AsyncCall call, AsyncCallListener.Ending ending) {
    of(call).endings.add(ending);
  }

  @Override
  public void notifySynchronous(AsyncFailure failure) {
    of(failure.call()).events++;
  }

  @Override
  public void notifyAsynchronous(AsyncFailure failure) {}

  @Override
  public ThreadFactory factory(String role) {
    return work -> {
      throw new IllegalStateException("no thread");
    };
  }

  @Override
  public boolean isStandalone() {
    return false;
  }
}

package io.github.cdiasync.internal.stages;

import static io.github.cdiasync.internal.support.Waiting.failureOf;
import static io.github.cdiasync.internal.support.Waiting.until;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.cdiasync.internal.call.Stage;
import io.github.cdiasync.internal.context.Snapshot;
import io.github.cdiasync.internal.pool.Capacity;
import io.github.cdiasync.internal.support.AsyncMethod;
import io.github.cdiasync.internal.support.TestEngine;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class PauseGateTest {
  @RegisterExtension final TestEngine rig = new TestEngine();
  private final Capacity capacity = new Capacity("test", 4, false);
  private final List<Object> ran = new ArrayList<>();
  private Supplier<Snapshot> context = () -> Snapshot.NONE;
  private PauseGate gate;
  private AsyncMethod method;

  private void gateBefore(Stage next) {
    gate = new PauseGate(rig.engine, capacity, () -> context.get(), next);
    method = rig.futureMethod(gate);
  }

  private CompletableFuture<Object> call(int number) {
    return method.running(() -> ran.add(number));
  }

  @Test
  void heldCallsTakeRoomAndGoOnInOrder() {
    gateBefore(rig.executor);
    gate.pause();
    List<CompletableFuture<Object>> calls = IntStream.range(0, 4).mapToObj(this::call).toList();

    assertThat(rig.tasks).isEmpty();
    assertThat(rig.lastCall().attempt().waitsFor()).isEqualTo(Stage.Wait.PAUSE);
    assertThatThrownBy(() -> call(4)).isInstanceOf(RejectedExecutionException.class);
    calls.get(1).cancel(false);
    assertThat(capacity.deferred()).hasValue(3);

    gate.resume();
    call(5);

    assertThat(capacity.deferred()).hasValue(0);
    assertThat(rig.lastCall().attempt().waitsFor()).isEqualTo(Stage.Wait.THREAD);
    rig.runAll();
    assertThat(ran).containsExactly(0, 2, 3, 5);
  }

  @Test
  void queuedCallsGiveBackTheirPermitsAndKeepTheirOrder() {
    Stage limit = new ConcurrencyLimit(1).before(rig.executor, capacity);
    gateBefore(limit);
    IntStream.range(0, 3).forEach(this::call);
    gate.pause();
    call(3);

    rig.runAll();
    CompletableFuture<Object> other = rig.futureMethod(limit).returning("other");
    rig.runAll();

    assertThat(other).isCompletedWithValue("other");
    assertThat(ran).isEmpty();
    gate.pause();
    gate.resume();
    rig.runAll();
    assertThat(ran).containsExactly(0, 1, 2, 3);
  }

  @Test
  void callsThatWaitForARateAreTakenBackToo() {
    gateBefore(new RateLimit(1, ofSeconds(1), rig.timer).before(rig.executor, capacity));
    IntStream.range(0, 3).forEach(this::call);
    gate.pause();

    rig.runAll();

    assertThat(rig.timer.alarmsSet()).isZero();
    assertThat(capacity.deferred()).hasValue(3);
    gate.resume();
    for (int i = 1; i <= 3; i++) {
      rig.runAll();
      assertThat(ran).hasSize(i);
      rig.timer.advance(ofSeconds(1));
    }
    assertThat(ran).containsExactly(0, 1, 2);
  }

  @Test
  void pauseDuringAResumeKeepsTheOrder() {
    AtomicBoolean first = new AtomicBoolean(true);
    gateBefore(
        new ExecutorStage(
            task -> {
              rig.tasks.add(task);
              if (first.getAndSet(false)) {
                gate.pause();
              }
            },
            rig.engine));
    gate.pause();
    IntStream.range(0, 3).forEach(this::call);

    gate.resume();
    rig.runAll();

    assertThat(ran).isEmpty();
    gate.resume();
    rig.runAll();
    assertThat(ran).containsExactly(0, 1, 2);
  }

  @Test
  void fullExecutorIsOfferedTheCallsAgainAndNoNewCallOvertakesThem() {
    rig.threads.allow("timer");
    AtomicBoolean full = new AtomicBoolean(true);
    gateBefore(
        (attempt, onCaller) -> {
          if (full.get()) {
            throw new RejectedExecutionException("full");
          }
          rig.tasks.add(attempt);
        });
    gate.pause();
    call(0);
    call(1);

    gate.resume();
    full.set(false);
    call(2);

    until("the executor has all calls", () -> rig.tasks.size() == 3);
    rig.runAll();
    assertThat(ran).containsExactly(0, 1, 2);
  }

  @Test
  void executorGetsAHeldCallInItsCallersContext() {
    context =
        () ->
            task -> {
              ran.add("in context");
              task.run();
            };
    gateBefore(rig.executor);
    gate.pause();
    call(0);

    gate.resume();
    rig.runAll();

    assertThat(ran).containsExactly("in context", 0);
  }

  @Test
  void callFailsIfItsContextCannotBeCapturedWhenItIsTakenBack() {
    gateBefore(rig.executor);
    CompletableFuture<Object> call = call(0);
    context =
        () -> {
          throw new IllegalStateException("no context");
        };
    gate.pause();

    rig.runAll();

    assertThat(failureOf(call)).hasMessageContaining("no context");
  }

  @Test
  void drainEndsOnlyThePausedMethodsWaitingCalls() {
    gateBefore(rig.executor);
    CompletableFuture<Object> stage = new CompletableFuture<>();
    CompletableFuture<Object> started = method.call(() -> stage);
    rig.runAll();
    gate.pause();
    CompletableFuture<Object> held = call(0);
    CompletableFuture<Object> other = rig.futureMethod(rig.executor).returning("other");

    boolean shutDown =
        rig.engine.drainOrShutDown(
            TestEngine.FOREVER,
            time -> {
              rig.runAll();
              stage.complete("late");
            });

    assertThat(shutDown).isFalse();
    assertThat(failureOf(held)).hasMessageContaining("the method was paused");
    assertThat(started).isCompletedWithValue("late");
    assertThat(other).isCompletedWithValue("other");
    assertThat(rig.logs.warnings()).singleElement().asString().contains("cut off 1 ");
  }

  @Test
  void drainWaitsForTheCallsOfAMethodThatHasBeenResumed() {
    gateBefore(rig.executor);
    gate.pause();
    CompletableFuture<Object> call = call(0);
    gate.resume();

    rig.engine.shutDown(TestEngine.FOREVER, time -> rig.runAll());

    assertThat(call).isCompletedWithValue("done");
  }

  @Test
  void pauseTakesBackOnlyItsOwnMethodsCallsFromASharedLimit() {
    ConcurrencyLimit limit = new ConcurrencyLimit(2);
    RateLimit rate = new RateLimit(1, ofSeconds(1), rig.timer);
    gateBefore(limit.before(rate.before(rig.executor, capacity), capacity));
    AsyncMethod other = rig.futureMethod(limit.before(rig.executor, capacity));
    IntStream.range(0, 3).forEach(this::call);
    other.returning("first");
    other.returning("second");
    gate.pause();

    rig.runNext();

    assertThat(rig.tasks).as("the other method has both permits").hasSize(2);
    assertThat(capacity.deferred()).hasValue(3);
    rig.runAll();
    gate.resume();
    for (int i = 0; i < 3; i++) {
      rig.runAll();
      rig.timer.advance(ofSeconds(1));
    }
    assertThat(ran).containsExactly(0, 1, 2);
  }
}

package io.github.cdiasync.internal.stages;

import static io.github.cdiasync.internal.support.Waiting.failureOf;
import static io.github.cdiasync.internal.support.Waiting.glanceAt;
import static io.github.cdiasync.internal.support.Waiting.until;
import static io.github.cdiasync.internal.support.Waiting.whenDone;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.cdiasync.internal.call.Call;
import io.github.cdiasync.internal.call.Stage;
import io.github.cdiasync.internal.pool.Capacity;
import io.github.cdiasync.internal.support.AsyncMethod;
import io.github.cdiasync.internal.support.Probe;
import io.github.cdiasync.internal.support.TestEngine;
import io.github.cdiasync.internal.support.Waiting;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeoutException;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What holds for the queues of keys, rates and delays. */
class QueuesTest {
  private static final Duration WINDOW = ofMinutes(1);

  @RegisterExtension final TestEngine rig = new TestEngine();
  private final Probe executor = new Probe(rig);

  /** A method whose second call has to wait. */
  private AsyncMethod waitingFor(String what, Capacity capacity) {
    return rig.futureMethod(
        switch (Stage.Wait.valueOf(what)) {
          case KEY -> new KeyQueues().before(executor, capacity);
          case RATE -> new RateLimit(1, WINDOW, rig.timer).before(executor, capacity);
          default -> new ConcurrencyLimit(1).before(executor, capacity);
        });
  }

  private void runOne() {
    rig.runNext();
    rig.timer.advance(WINDOW);
  }

  @ParameterizedTest
  @ValueSource(strings = {"KEY", "RATE", "PERMIT"})
  void fullQueueRefusesUntilACallLeavesIt(String what) {
    AsyncMethod method = waitingFor(what, new Capacity("test", 1, false));
    method.returning(1);
    CompletableFuture<Object> waiting = method.returning(2);

    assertThat(rig.lastCall().attempt().waitsFor().name()).isEqualTo(what);
    assertThatThrownBy(() -> method.returning(3)).isInstanceOf(RejectedExecutionException.class);
    waiting.cancel(false);
    CompletableFuture<Object> accepted = method.returning(4);
    runOne();
    runOne();

    assertThat(accepted).isCompletedWithValue(4);
  }

  @ParameterizedTest
  @ValueSource(strings = {"KEY", "RATE"})
  void callerWaitsForRoomUnlessItIsInterruptedOrOneOfTheExecutorsOwn(String what) {
    AsyncMethod method = waitingFor(what, new Capacity("test", 1, true));
    method.returning(1);
    method.returning(2);

    Thread.currentThread().interrupt();
    assertThatThrownBy(() -> method.returning(3)).hasMessageContaining("interrupted");
    assertThat(Thread.interrupted()).isTrue();
    assertThat(failureOf(rig.futureMethod(rig.inline()).call(() -> method.returning(4))))
        .isInstanceOf(RejectedExecutionException.class);

    CompletableFuture<CompletableFuture<Object>> made = new CompletableFuture<>();
    Thread caller = new Thread(() -> made.complete(method.returning(5)));
    caller.setDaemon(true);
    caller.start();
    until("the caller waits", () -> caller.getState() == Thread.State.TIMED_WAITING);
    runOne();
    CompletableFuture<Object> accepted = whenDone(made).join();
    runOne();
    runOne();
    assertThat(accepted).isCompletedWithValue(5);
  }

  @ParameterizedTest
  @ValueSource(strings = {"KEY", "RATE", "PERMIT"})
  void bodyThatQueuesACallMayNeedEachCallAheadOfIt(String what) {
    AsyncMethod method = waitingFor(what, new Capacity("test", 5, false));
    method.returning(1);
    method.returning(2);
    List<Call> ahead = rig.engine.calls();
    List<Boolean> awaited = new ArrayList<>();

    rig.futureMethod(rig.inline())
        .running(
            () -> {
              ahead.forEach(call -> awaited.add(call.isAwaitedBy(thread -> true)));
              method.returning(3);
              awaited.add(ahead.get(0).isAwaitedBy(thread -> true));
              runOne();
              awaited.add(ahead.get(1).isAwaitedBy(thread -> true));
            });

    assertThat(awaited).containsExactly(false, false, true, true);
    assertThat(executor.needed).contains(ahead.get(0));
    assertThat(ahead.get(1).isAwaitedBy(thread -> true)).as("once the body is over").isFalse();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void bodyCannotWaitForACallWithItsOwnKey(boolean delayed) {
    Capacity capacity = new Capacity("test", 5, false);
    Stage keyed = new KeyQueues().before(executor, capacity);
    AsyncMethod inner =
        rig.futureMethod(
            delayed ? new Delays(rig.engine, rig.timer, WINDOW, false, capacity, keyed) : keyed);

    CompletableFuture<Object> own =
        rig.futureMethod(keyed).computing(() -> glanceAt(inner.returning(1)));
    CompletableFuture<Object> other =
        rig.futureMethod(keyed).withKey(1).computing(() -> glanceAt(inner.returning(2)));
    rig.runAll();

    assertThat((Throwable) own.getNow(null)).hasMessageContaining("would wait for ever");
    assertThat(other.getNow(null)).isInstanceOf(TimeoutException.class);
  }

  @Test
  void rateKnowsWhichCallsCannotStartWithinATime() {
    RateLimit rate = new RateLimit(2, WINDOW, rig.timer);
    AsyncMethod method = rig.futureMethod(rate.before(executor, new Capacity("test", 9, false)));
    rig.timer.advance(ofSeconds(7));
    IntStream.range(0, 8).forEach(method::returning);
    rig.runNext();
    rig.timer.advance(ofSeconds(20));

    // One call started 20 seconds ago, and one is on its way.
    assertThat(Stream.of(0, 39, 40, 60, 99, 100, 120, 180))
        .map(seconds -> rate.dueAfter(ofSeconds(seconds)).size())
        .containsExactly(6, 6, 5, 4, 4, 3, 2, 0);
  }

  @Test
  void drainWaitsOnlyForTheDelayedCallsThatAreDueInTime() {
    Capacity capacity = new Capacity("test", 2, false);
    List<CompletableFuture<Object>> calls =
        Stream.of(WINDOW, Duration.ofDays(2))
            .map(delay -> new Delays(rig.engine, rig.timer, delay, false, capacity, rig.executor))
            .map(stage -> rig.futureMethod(stage).returning("ran"))
            .toList();
    assertThat(rig.engine.inFlight()).isZero();
    assertThat(rig.lastCall().attempt().waitsFor()).isEqualTo(Stage.Wait.TIME);
    assertThat(rig.lastCall().attempt().timeLeft()).hasValue(Duration.ofDays(2));

    rig.engine.shutDown(
        TestEngine.FOREVER,
        time -> {
          rig.timer.advance(WINDOW);
          rig.runAll();
        });

    assertThat(calls.get(0)).isCompletedWithValue("ran");
    assertThat(failureOf(calls.get(1))).hasMessageContaining("not due in time");
    assertThat(capacity.deferred()).hasValue(0);
  }

  @Test
  void delayedCallsTakeRoomAndAnEarlierOneGoesFirst() {
    Capacity capacity = new Capacity("test", 2, false);
    AsyncMethod method =
        rig.futureMethod(
            new Delays(rig.engine, rig.timer, Duration.ZERO, true, capacity, executor));
    method.dueAfter(ofMinutes(2)).returning("later");
    CompletableFuture<Object> sooner = method.dueAfter(WINDOW).returning("sooner");

    assertThatThrownBy(() -> method.dueAfter(WINDOW).returning(3))
        .isInstanceOf(RejectedExecutionException.class);
    rig.timer.advance(WINDOW);
    rig.runAll();

    assertThat(sooner).isCompletedWithValue("sooner");
    assertThat(capacity.deferred()).hasValue(1);
  }

  @Test
  void delayedCallIsRefusedIfTheHolderOfItsPermitWaitsForIt() {
    Capacity capacity = new Capacity("test", 2, false);
    Stage limit = new ConcurrencyLimit(1).before(executor, capacity);
    AsyncMethod child =
        rig.futureMethod(new Delays(rig.engine, rig.timer, WINDOW, false, capacity, limit));
    CompletableFuture<Object> parent =
        rig.futureMethod(limit).computing(() -> child.returning(1).join());
    Thread worker = new Thread(rig::runNext);
    worker.setDaemon(true);
    worker.start();
    Waiting.untilParkedOn(Future.class, worker);

    rig.timer.advance(WINDOW);

    assertThat(failureOf(whenDone(parent))).hasMessageContaining("would wait for ever");
    Waiting.untilEnded(worker);
  }
}

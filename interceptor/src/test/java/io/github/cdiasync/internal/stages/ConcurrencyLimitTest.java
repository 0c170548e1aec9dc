package io.github.cdiasync.internal.stages;

import static io.github.cdiasync.internal.support.Waiting.abortOf;
import static io.github.cdiasync.internal.support.Waiting.blockedIn;
import static io.github.cdiasync.internal.support.Waiting.failureOf;
import static io.github.cdiasync.internal.support.Waiting.glanceAt;
import static io.github.cdiasync.internal.support.Waiting.whenDone;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.github.cdiasync.AsyncAbortedException.Reason;
import io.github.cdiasync.internal.call.Attempt;
import io.github.cdiasync.internal.call.Call;
import io.github.cdiasync.internal.call.Conventions;
import io.github.cdiasync.internal.call.Stage;
import io.github.cdiasync.internal.context.CallContext;
import io.github.cdiasync.internal.pool.Capacity;
import io.github.cdiasync.internal.pool.Pool;
import io.github.cdiasync.internal.runtime.Task;
import io.github.cdiasync.internal.stages.Commits.State;
import io.github.cdiasync.internal.support.AsyncMethod;
import io.github.cdiasync.internal.support.Probe;
import io.github.cdiasync.internal.support.TestEngine;
import io.github.cdiasync.internal.support.Transaction;
import io.github.cdiasync.internal.support.Waiting;
import io.github.cdiasync.internal.time.Timer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.locks.Condition;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Permits under maxConcurrency, and the line for them. */
class ConcurrencyLimitTest {
  @RegisterExtension final TestEngine rig = new TestEngine();
  private final Probe probe = new Probe(rig);

  private AsyncMethod rejecting(int permits, int line) {
    return rig.futureMethod(
        new ConcurrencyLimit(permits).before(probe, new Capacity("test", line, false)));
  }

  private AsyncMethod blocking() {
    return rig.futureMethod(new ConcurrencyLimit(1).before(probe, new Capacity("test", 0, true)));
  }

  @Test
  void callsTakeThePermitsInOrderAndAFullLineRefuses() {
    AsyncMethod method = rejecting(2, 2);
    List<Integer> order = new ArrayList<>();
    IntStream.range(0, 4).forEach(i -> method.running(() -> order.add(i)));

    assertThat(rig.tasks).hasSize(2);
    assertThatThrownBy(() -> method.returning("one too many"))
        .isInstanceOf(RejectedExecutionException.class)
        .hasMessageContaining("the queue for its maxConcurrency of 2 is full (2 waiting)");
    rig.runNext();
    assertThat(rig.tasks).hasSize(2);
    rig.runAll();

    assertThat(order).containsExactly(0, 1, 2, 3);
  }

  @Test
  void permitIsHeldUntilTheReturnedStageEndsAndFreedBeforeItsCallbacks() {
    AsyncMethod method = rejecting(1, 1);
    CompletableFuture<Object> stage = new CompletableFuture<>();
    CompletableFuture<Integer> queuedInCallback =
        method.call(() -> stage).thenApply(value -> rig.tasks.size());
    method.returning("next");
    rig.runNext();
    assertThat(rig.tasks).isEmpty();

    stage.complete("value");

    assertThat(queuedInCallback).isCompletedWithValue(1);
  }

  @Test
  void cancelledCallKeepsItsPermitUntilItsBodyReturns() {
    AsyncMethod method = rejecting(1, 1);
    List<Integer> queued = new ArrayList<>();
    method.running(
        () -> {
          rig.engine.currentCall().cancel(false);
          queued.add(rig.tasks.size());
        });
    method.returning("next");

    rig.runNext();
    queued.add(rig.tasks.size());

    assertThat(queued).containsExactly(0, 1);
  }

  @Test
  void slowObserverOfATimedOutCallHoldsNoPermit() {
    rig.threads.allow("callback");
    CompletableFuture<Void> observing = new CompletableFuture<>();
    CompletableFuture<Void> release = new CompletableFuture<>();
    rig.observer =
        event -> {
          observing.complete(null);
          release.join();
        };
    AsyncMethod method =
        rig.voidMethod(new ConcurrencyLimit(1).before(probe, new Capacity("test", 1, false)));
    method.running(
        () -> {
          rig.timeOut(rig.engine.currentCall());
          whenDone(observing);
        });
    method.returning("next");

    rig.runNext();
    int queued = rig.tasks.size();
    release.complete(null);

    assertThat(queued).isOne();
  }

  @Test
  void permitOfADroppedCallIsFreeWhenItsObserversRun() {
    AsyncMethod method =
        rig.voidMethod(new ConcurrencyLimit(1).before(probe, new Capacity("test", 1, false)));
    List<Integer> queued = new ArrayList<>();
    rig.observer = event -> queued.add(rig.tasks.size());
    method.returning("dropped");
    method.returning("next");

    ((Attempt) rig.tasks.remove()).dropped("lost", null);

    assertThat(queued).containsExactly(1);
  }

  @Test
  void cancelledCallLeavesTheQueue() {
    AsyncMethod method = rejecting(1, 1);
    method.returning("holder");
    method.returning("cancelled").cancel(false);

    CompletableFuture<Object> next = method.returning("next");
    rig.runAll();

    assertThat(next).isCompletedWithValue("next");
  }

  @Test
  void callThatHasEndedOnItsWayTakesNoPermit() {
    Timer due =
        (delay, action) -> {
          action.run();
          return () -> {};
        };
    Stage limit = new ConcurrencyLimit(1).before(probe, new Capacity("test", 0, false));

    rig.futureMethod(new Timeouts(due, Duration.ofNanos(1), null, limit)).returning("timed out");

    assertThat(rig.tasks).isEmpty();
    rig.futureMethod(limit).returning("next");
    assertThat(rig.tasks).hasSize(1);
  }

  @Test
  void refusalOfACallFromTheQueueFailsItAndPassesThePermitOn() {
    ConcurrencyLimit limit = new ConcurrencyLimit(1);
    Capacity capacity = new Capacity("test", 9, false);
    AsyncMethod good = rig.futureMethod(limit.before(probe, capacity));
    AsyncMethod bad =
        rig.futureMethod(
            limit.before(rig.refusing(new RejectedExecutionException("full")), capacity));
    good.returning("holder");
    CompletableFuture<Object> refused = bad.returning("value");
    CompletableFuture<Object> last = good.returning("last");

    rig.runAll();

    assertThat(abortOf(refused)).isEqualTo(Reason.REJECTED);
    assertThat(failureOf(refused)).hasMessage(bad + " was refused: full");
    assertThat(last).isCompletedWithValue("last");
  }

  @Test
  void longLineOnAnInlineExecutorDoesNotDeepenTheStack() {
    AsyncMethod method =
        rig.futureMethod(
            new ConcurrencyLimit(1).before(rig.inline(), new Capacity("test", 9, false)));
    CompletableFuture<Object> holder = new CompletableFuture<>();
    List<Integer> depths = new ArrayList<>();
    method.call(() -> holder);
    for (int i = 0; i < 5; i++) {
      method.running(() -> depths.add(new Throwable().getStackTrace().length));
    }

    holder.complete("value");

    assertThat(depths).hasSize(5).containsOnly(depths.get(0));
  }

  @Test
  void callerHasItsResultBeforeAnInlineExecutorRunsTheQueue() {
    rig.threads.allow("callback");
    AsyncMethod method =
        rig.futureMethod(
            new ConcurrencyLimit(1).before(rig.inline(), new Capacity("test", 9, false)));
    CompletableFuture<Object> stage = new CompletableFuture<>();
    CompletableFuture<Object> callback = method.call(() -> stage).thenApply(value -> value);
    CompletableFuture<Object> next = method.computing(() -> Waiting.whenDone(callback).join());

    stage.complete("value");

    assertThat(Waiting.whenDone(next)).isCompletedWithValue("value");
  }

  @Test
  void lineOfVoidCallsStaysOnTheThreadThatAnInlineExecutorTook() {
    rig.threads.allow("callback");
    AsyncMethod method =
        rig.voidMethod(
            new ConcurrencyLimit(1).before(rig.inline(), new Capacity("test", 9, false)));
    CompletableFuture<Thread> inner = new CompletableFuture<>();

    method.running(() -> method.running(() -> inner.complete(Thread.currentThread())));

    assertThat(Waiting.whenDone(inner)).isCompletedWithValue(Thread.currentThread());
  }

  @Test
  void taskOfAnotherPoolMayBlockForRoom() {
    AsyncMethod method = blocking();
    method.returning("holder");
    Pool other =
        rig.engine.newPool(
            1, new Capacity("other", 0, false), TestEngine.FOREVER, rig.threads.allow("worker"));
    CompletableFuture<Thread> worker = new CompletableFuture<>();
    CompletableFuture<Object> made = new CompletableFuture<>();
    Runnable work =
        () -> {
          worker.complete(Thread.currentThread());
          made.complete(method.returning("inner"));
        };

    Task.of(rig.engine, work).submitTo(other, false);
    Waiting.untilParkedOn(Condition.class, Waiting.whenDone(worker).join());
    rig.runNext();

    assertThat(Waiting.whenDone(made)).isCompleted();
  }

  @Test
  void taskIsRefusedWhereItWouldBlockItsOwnPool() {
    AsyncMethod method = blocking();
    method.returning("holder");
    CompletableFuture<Throwable> thrown = new CompletableFuture<>();

    Task.of(rig.engine, () -> thrown.complete(catchThrowable(() -> method.returning("inner"))))
        .submitTo(rig.newPool(1, 0), false);

    assertThat(Waiting.whenDone(thrown).join())
        .isInstanceOf(RejectedExecutionException.class)
        .hasMessageContaining("would block for room");
  }

  @Test
  void blockedCallerGoesOnWhenThereIsRoom() {
    AsyncMethod method = blocking();
    method.returning("holder");
    Waiting.Blocked caller = blockedIn(() -> method.returning("value"));

    rig.runNext();

    caller.assertReturns();
    assertThat(rig.tasks).hasSize(1);
  }

  @Test
  void blockedCallerGoesOnWhenItsCallEnds() {
    AsyncMethod method = blocking();
    method.returning("holder");
    Waiting.Blocked caller = blockedIn(() -> method.returning("value"));

    rig.lastCall().attempt().abort(TestEngine.timeout());

    caller.assertReturns();
    assertThat(rig.tasks).hasSize(1);
  }

  @Test
  void workerIsRefusedWhereItWouldBlockForRoomThatItMustMake() {
    AsyncMethod method = blocking();
    CompletableFuture<Object> holder = method.call(() -> method.returning("inner"));
    CompletableFuture<Object> neighbour =
        rig.futureMethod(rig.inline()).call(() -> method.returning("inner"));
    rig.runNext();

    assertThat(List.of(failureOf(holder), failureOf(neighbour)))
        .allSatisfy(
            failure ->
                assertThat(failure)
                    .isInstanceOf(RejectedExecutionException.class)
                    .hasMessageContaining("would block for room that it may have to make"));
  }

  @Test
  void commitNeverBlocksForRoom() {
    Transaction transaction = new Transaction();
    Stage limit = new ConcurrencyLimit(1).before(probe, new Capacity("test", 0, true));
    AsyncMethod method = rig.futureMethod(new AfterCommit(transaction).before(limit));
    transaction.begin();
    List<CompletableFuture<Object>> futures = List.of(method.returning(1), method.returning(2));

    transaction.end(State.COMMITTED);

    assertThat(rig.tasks).hasSize(1);
    rig.runAll();
    assertThat(futures).extracting(future -> future.getNow(null)).containsExactly(1, 2);
  }

  @Test
  void workerThatWaitsForACallInTheQueueWaitsForAllAheadOfIt() {
    AsyncMethod method = rejecting(1, 9);
    method.returning("holder");
    Call holder = rig.lastCall();
    method.returning("ahead");
    Call ahead = rig.lastCall();
    CompletableFuture<Object> wanted = method.returning("wanted");
    assertThat(probe.needed).isEmpty();

    rig.futureMethod(rig.inline()).computing(() -> glanceAt(wanted));

    assertThat(probe.needed).contains(holder);
    assertThat(holder.isNested()).isTrue();
    rig.runNext();
    assertThat(ahead.isNested()).isTrue();
  }

  @Test
  void callThatAWorkerPutsInTheQueueHurriesTheHolder() {
    AsyncMethod method = rejecting(1, 9);
    method.returning("holder");
    Call holder = rig.lastCall();

    rig.voidMethod(rig.inline()).running(() -> method.returning("nested"));

    assertThat(probe.needed).containsExactly(holder);
  }

  @Test
  void callThatItsExecutorRefusesGivesItsPermitBack() {
    ConcurrencyLimit limit = new ConcurrencyLimit(1);
    Capacity capacity = new Capacity("test", 0, false);
    AsyncMethod bad =
        rig.voidMethod(
            limit.before(rig.refusing(new RejectedExecutionException("busy")), capacity));
    assertThatThrownBy(() -> bad.returning("value")).hasMessageEndingWith("busy");

    rig.voidMethod(limit.before(probe, capacity)).returning("value");

    assertThat(rig.tasks).hasSize(1);
  }

  @Test
  void workerOfAnotherExecutorBlocksForRoomUnlessItHoldsThePermit() {
    Stage limit = new ConcurrencyLimit(1).before(probe, new Capacity("test", 0, true));
    AsyncMethod method = rig.futureMethod(limit);
    CompletableFuture<Object> holder = onOtherExecutor(limit).call(() -> method.returning("inner"));
    AsyncMethod outsider = onOtherExecutor(rig.inline());
    Waiting.Blocked worker =
        blockedIn(
            () -> assertThat(outsider.running(() -> method.returning("inner"))).isCompleted());

    rig.runNext();

    assertThat(failureOf(holder)).hasMessageContaining("would block for room");
    worker.assertReturns();
  }

  private AsyncMethod onOtherExecutor(Stage stages) {
    return new AsyncMethod(
        rig.engine.plan(
            TestEngine.Bean.class,
            TestEngine.method("ask"),
            "other",
            stages,
            CallContext.PLAIN,
            Conventions.NONE));
  }
}

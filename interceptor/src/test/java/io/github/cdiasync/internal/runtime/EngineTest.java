package io.github.cdiasync.internal.runtime;

import static io.github.cdiasync.internal.support.Waiting.abortOf;
import static io.github.cdiasync.internal.support.Waiting.blockedIn;
import static io.github.cdiasync.internal.support.Waiting.failureOf;
import static io.github.cdiasync.internal.support.Waiting.until;
import static io.github.cdiasync.internal.support.Waiting.whenDone;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import io.github.cdiasync.AsyncAbortedException.Reason;
import io.github.cdiasync.AsyncFailure;
import io.github.cdiasync.internal.call.Attempt;
import io.github.cdiasync.internal.call.Call;
import io.github.cdiasync.internal.call.Ending;
import io.github.cdiasync.internal.support.AsyncMethod;
import io.github.cdiasync.internal.support.TestEngine;
import io.github.cdiasync.internal.support.Waiting;
import io.github.cdiasync.internal.time.Pause;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/**
 * What the engine tells of its calls, and how it keeps users' code off threads that are not theirs.
 */
class EngineTest {
  @RegisterExtension final TestEngine rig = new TestEngine();
  private final Engine engine = rig.engine;
  private final AsyncMethod method = rig.futureMethod(rig.executor);

  @Test
  void callsInFlightAreListedOldestFirstWhicheverHaveEnded() {
    for (int i = 0; i < 100; i++) {
      method.returning(i);
    }
    List<Call> open =
        new ArrayList<>(rig.tasks.stream().map(task -> ((Attempt) task).call()).toList());

    while (!open.isEmpty()) {
      assertThat(engine.calls()).isEqualTo(open);
      assertThat(engine.inFlight()).isEqualTo(open.size());
      open.remove(37 % open.size()).attempt().run();
    }

    assertThat(engine.calls()).isEmpty();
  }

  @Test
  void currentCallIsTheInnermostWhoseWorkerThisThreadIs() {
    AsyncMethod inline = rig.futureMethod(rig.inline());
    List<Call> seen = new ArrayList<>();
    method
        .running(
            () -> {
              inline.running(() -> seen.add(engine.currentCall()));
              seen.add(engine.currentCall());
            })
        .thenRun(() -> seen.add(engine.currentCall()));
    Call outer = rig.lastCall();
    CompletableFuture<Object> cancelled = method.returning("value");
    CompletableFuture<Call> inCallback = cancelled.handle((value, failure) -> engine.currentCall());

    cancelled.cancel(false);
    rig.runNext();

    assertThat(seen).hasSize(3).doesNotContainNull().endsWith(outer, outer);
    assertThat(seen.get(0)).isNotSameAs(outer);
    assertThat(inCallback).isCompletedWithValue(null);
    assertThat(engine.currentCall()).isNull();
  }

  @Test
  void awaitIdleReturnsWhenTheLastCallHasEnded() {
    method.returning("value");
    assertThat(engine.awaitIdle(Duration.ZERO)).isFalse();
    Waiting.Blocked waiter =
        blockedIn(() -> assertThat(engine.awaitIdle(TestEngine.FOREVER)).isTrue());

    rig.runAll();

    waiter.assertReturns();
    assertThat(engine.awaitIdle(Duration.ZERO)).isTrue();
  }

  @Test
  void interruptEndsAwaitIdleAndStaysSet() {
    method.returning("value");
    Thread.currentThread().interrupt();

    assertThatIllegalStateException()
        .isThrownBy(() -> engine.awaitIdle(TestEngine.FOREVER))
        .withMessageContaining("waiting for 1 asynchronous call");
    assertThat(Thread.interrupted()).isTrue();
  }

  @Test
  void awaitIdleIsRefusedInsideACallOrItsCallbacksButNotInATask() {
    CompletableFuture<Object> inBody = method.computing(() -> engine.awaitIdle(Duration.ZERO));
    CompletableFuture<Object> cancelled = method.returning("value");
    CompletableFuture<Boolean> inCallback =
        cancelled.handle((value, failure) -> engine.awaitIdle(Duration.ZERO));
    cancelled.cancel(false);
    rig.runAll();

    assertThat(failureOf(inBody)).hasMessageContaining("would wait for itself");
    assertThat(failureOf(inCallback)).hasMessageContaining("would wait for itself");
    Task.of(engine, () -> assertThat(engine.awaitIdle(Duration.ZERO)).isTrue()).run();
  }

  @Test
  void followerSeesTheLedgersOfEarlierAndLaterMethods() {
    List<String> names = new ArrayList<>();

    engine.followCounters(ledger -> names.add(ledger.methodName()));
    rig.voidMethod(rig.executor);

    assertThat(names)
        .containsExactly(
            TestEngine.Bean.class.getName() + ".ask()",
            TestEngine.Bean.class.getName() + ".tell()");
  }

  @Test
  void backlogThatKeepsGrowingIsLogged() {
    for (int i = 0; i < 1_100; i++) {
      rig.nanos.addAndGet(Duration.ofSeconds(1).toNanos());
      method.returning(i);
    }

    assertThat(rig.logs.warnings()).singleElement().asString().contains("keeps growing");
  }

  @Test
  void errandRunsOnACallbackThreadOrElseOnTheSpot() {
    CompletableFuture<Thread> without = new CompletableFuture<>();
    CompletableFuture<Thread> with = new CompletableFuture<>();

    engine.runOnCallbackThread(() -> without.complete(Thread.currentThread()));
    rig.threads.allow("callback");
    engine.runOnCallbackThread(() -> with.complete(Thread.currentThread()));

    assertThat(without).isCompletedWithValue(Thread.currentThread());
    assertThat(whenDone(with)).isCompletedWithValue(rig.threads.made("callback").get(0));
  }

  @Test
  void errandThatThrowsIsLogged() {
    rig.threads.allow("callback");

    engine.runOnCallbackThread(
        () -> {
          throw new IllegalStateException();
        });

    until("it is logged", () -> !rig.logs.errors().isEmpty());
    assertThat(rig.logs.errors()).containsExactly("Delivering an outcome failed");
  }

  @Test
  void blockedObserversKeepNoFutureOpen() {
    rig.threads.allow("callback");
    CompletableFuture<Void> release = new CompletableFuture<>();
    rig.observer = event -> release.join();
    AsyncMethod observed = rig.voidMethod(rig.executor);
    try {
      for (int i = 0; i < 70; i++) {
        observed.returning(i);
        rig.lastCall().attempt().dropped("lost", null);
      }

      CompletableFuture<Object> future = method.returning("value");
      rig.lastCall().attempt().dropped("lost", null);

      assertThat(abortOf(whenDone(future))).isEqualTo(Reason.DROPPED);
    } finally {
      release.complete(null);
    }
  }

  @Test
  void threadThatHasDeliveredAnOutcomeOrRunATaskIsAnOrdinaryCallerAgain() {
    method.returning("value").cancel(false);
    Task.of(engine, () -> {}).run();

    method.returning("value");

    assertThat(rig.lastCall().isNested()).isFalse();
    assertThat(engine.awaitIdle(Duration.ZERO)).isFalse();
  }

  @Test
  void earlyDrainShutsDownOnlyIfACallOutlastsIt() {
    CompletableFuture<Object> inTime = method.returning("value");
    assertThat(engine.drainOrShutDown(TestEngine.FOREVER, time -> rig.runAll())).isFalse();
    assertThat(inTime).isCompletedWithValue("value");

    CompletableFuture<Object> late = method.returning("value");
    assertThat(engine.drainOrShutDown(Duration.ZERO, Pause.SLEEP)).isTrue();

    assertThat(abortOf(late)).isEqualTo(Reason.SHUTDOWN);
    assertThat(engine.drainOrShutDown(Duration.ZERO, Pause.SLEEP)).isFalse();
  }

  @Test
  void failuresBeyondTheQueueForSlowObserversAreLoggedAndSoAreThoseLeftAtShutdown() {
    rig.threads.allow("callback");
    CompletableFuture<Void> release = new CompletableFuture<>();
    rig.observer = event -> release.join();
    List<AsyncFailure> unfired = new CopyOnWriteArrayList<>();
    engine.failures().followUnfired(unfired::add);
    AsyncMethod observed = rig.voidMethod(rig.executor);
    try {
      for (int i = 0; i < 1_100; i++) {
        observed.returning(i);
        rig.lastCall().attempt().dropped("lost", null);
      }
      until("the overflow is logged", () -> !rig.logs.errors().isEmpty());

      engine.shutDown(
          Duration.ZERO,
          time -> {
            throw new InterruptedException("Do not wait");
          });

      assertThat(Thread.interrupted()).isTrue();
      assertThat(unfired).isNotEmpty();
      assertThat(rig.logs.errors())
          .anyMatch(line -> line.contains("Too many failures wait for slow observers"))
          .anyMatch(line -> line.contains("unfired") && line.contains("ended as DROPPED"));
    } finally {
      release.complete(null);
    }
  }

  @Test
  void cancelOfACallIsToldFromACancellationInItsBody() {
    CompletableFuture<Object> future = method.returning("value");
    Call call = rig.lastCall();
    future.cancel(false);

    assertThat(Ending.isCancelOf(call, call.failure())).isTrue();
    assertThat(Ending.isCancelOf(call, new CancellationException(""))).isFalse();
  }
}

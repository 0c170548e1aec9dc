package io.github.cdiasync.internal.runtime;

import static io.github.cdiasync.internal.support.Waiting.abortOf;
import static io.github.cdiasync.internal.support.Waiting.failureOf;
import static io.github.cdiasync.internal.support.Waiting.until;
import static io.github.cdiasync.internal.support.Waiting.untilEnded;
import static io.github.cdiasync.internal.support.Waiting.whenDone;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.cdiasync.AsyncAbortedException.Reason;
import io.github.cdiasync.AsyncFailure;
import io.github.cdiasync.AsyncOutcome;
import io.github.cdiasync.internal.call.Ending;
import io.github.cdiasync.internal.context.CallContext;
import io.github.cdiasync.internal.context.Snapshot;
import io.github.cdiasync.internal.pool.Capacity;
import io.github.cdiasync.internal.pool.Pool;
import io.github.cdiasync.internal.stages.ConcurrencyLimit;
import io.github.cdiasync.internal.stages.PoolStage;
import io.github.cdiasync.internal.support.AsyncMethod;
import io.github.cdiasync.internal.support.TestEngine;
import io.github.cdiasync.internal.time.Pause;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.logging.Level;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Shutdown ends every call. A test that passes its own pause decides what happens meanwhile. */
class ShutdownTest {
  @RegisterExtension final TestEngine rig = new TestEngine();
  private final Engine engine = rig.engine;
  private final AsyncMethod asked = rig.futureMethod(rig.executor);
  private final AsyncMethod told = rig.voidMethod(rig.executor);

  @Test
  void callsAndTheirFollowUpsFinishAndLaterOnesAreRefused() {
    CompletableFuture<Object> future = asked.call(() -> asked.returning("follow-up"));

    assertThat(engine.shutDown(TestEngine.FOREVER, nanos -> rig.runNext())).isTrue();

    assertThat(future).isCompletedWithValue("follow-up");
    assertThat(rig.logs.warnings()).isEmpty();
    assertThatThrownBy(() -> asked.returning("late"))
        .isInstanceOf(RejectedExecutionException.class)
        .hasMessage(asked + " was refused: the application has stopped");
    assertThat(engine.shutDown(TestEngine.FOREVER, Pause.SLEEP)).isFalse();
  }

  @Test
  void drainLooksAgainWithinMilliseconds() {
    List<Long> pauses = new ArrayList<>();
    asked.returning("value");

    engine.shutDown(
        TestEngine.FOREVER,
        nanos -> {
          pauses.add(nanos);
          rig.runNext();
        });

    assertThat(pauses).singleElement().matches(nanos -> nanos > 0 && nanos <= 10_000_000);
  }

  @Test
  void drainWaitsForTasksOfAPool() {
    CompletableFuture<Void> release = new CompletableFuture<>();
    Task.of(engine, release::join).submitTo(rig.newPool(1, 0), false);
    AtomicBoolean openMeanwhile = new AtomicBoolean();

    engine.shutDown(
        TestEngine.FOREVER,
        nanos -> {
          if (!release.isDone()) {
            openMeanwhile.set(!engine.isClosed());
            release.complete(null);
          }
          Pause.SLEEP.forNanos(nanos);
        });

    assertThat(release.complete(null)).as("was left running").isFalse();
    assertThat(openMeanwhile).isTrue();
  }

  @Test
  void callThatIsBeingMadeAsTheEngineClosesIsRefused() {
    CallContext closing =
        CallContext.PLAIN.carrying(
            () -> {
              rig.shutDown();
              return Snapshot.NONE;
            });

    assertThatThrownBy(() -> rig.voidMethod(rig.executor, closing).returning("value"))
        .hasMessageEndingWith("the application has stopped");
    assertThat(rig.tasks).isEmpty();
    assertThat(engine.inFlight()).isZero();
  }

  @Test
  void callsThatAreLeftAreCutOffFuturesFirstWithOneSummary() {
    List<String> order = new ArrayList<>();
    rig.observer = event -> order.add("event");
    told.returning("value");
    CompletableFuture<Object> future = asked.returning("value");
    future.whenComplete((value, failure) -> order.add("future"));
    asked.returning("value");

    rig.shutDown();

    assertThat(abortOf(future)).isEqualTo(Reason.SHUTDOWN);
    assertThat(failureOf(future)).hasMessageStartingWith(asked + " never started");
    assertThat(order).containsExactly("future", "event");
    assertThat(rig.logs.warnings()).isEmpty();
    assertThat(rig.logs.errors())
        .containsExactly(
            "Shutdown cut off 3 asynchronous call(s) after cdi-async.shutdown-timeout (0s):"
                + ("\n  2 of " + asked)
                + ("\n  1 of " + told)
                + "\nNo observer marked the failure of 1 void call(s) as handled.");
  }

  @Test
  void summaryIsOnlyAWarningIfEveryFailureWasHandled() {
    rig.observer = AsyncFailure::markHandled;
    told.returning("value");

    rig.shutDown();

    assertThat(rig.logs.errors()).isEmpty();
    assertThat(rig.logs.warnings()).singleElement().asString().endsWith("1 of " + told);
  }

  @Test
  void summaryCarriesTheFirstFailureOfAnObserver() {
    AtomicInteger count = new AtomicInteger();
    rig.observer =
        event -> {
          event.markHandled();
          throw new IllegalStateException("failure " + count.incrementAndGet());
        };
    told.returning("first");
    told.returning("second");

    rig.shutDown();

    assertThat(rig.logs.errors())
        .singleElement()
        .asString()
        .contains("At least one observer failed");
    assertThat(rig.logs.causes(Level.SEVERE))
        .extracting(Throwable::getMessage)
        .containsExactly("failure 1");
  }

  @Test
  void runningBodyIsInterruptedAndGivenTimeToUnwind() {
    CompletableFuture<Void> started = new CompletableFuture<>();
    CompletableFuture<Void> unwind = new CompletableFuture<>();
    AsyncMethod pooled = rig.futureMethod(new PoolStage(engine, rig.newPool(1, 1)));
    CompletableFuture<Object> running =
        pooled.call(
            () -> {
              started.complete(null);
              try {
                return new CompletableFuture<>().get();
              } finally {
                unwind.join();
              }
            });
    CompletableFuture<Object> queued = pooled.returning("value");
    whenDone(started);

    engine.shutDown(
        Duration.ZERO,
        nanos -> {
          unwind.complete(null);
          until("the body has unwound", engine::isIdle);
        });

    assertThat(unwind.complete(null)).as("was not waited for").isFalse();
    assertThat(failureOf(running)).hasMessageStartingWith(pooled + " did not finish");
    assertThat(failureOf(queued)).hasMessageStartingWith(pooled + " never started");
  }

  @Test
  void waitingCallDoesNotTakeThePermitOfOneThatIsCutOff() {
    AsyncMethod limited =
        rig.futureMethod(
            new ConcurrencyLimit(1).before(rig.inline(), new Capacity("test", 9, false)));
    limited.call(CompletableFuture::new);
    CompletableFuture<Object> waiting = limited.returning("value");

    rig.shutDown();

    assertThat(abortOf(waiting)).isEqualTo(Reason.SHUTDOWN);
    assertThat(rig.heard).containsOnlyOnce("started");
  }

  @Test
  void callThatStopsTheEngineIsNeitherWaitedForNorCutOff() {
    CompletableFuture<Object> stopping =
        asked.computing(() -> engine.shutDown(TestEngine.FOREVER, nanos -> rig.runNext()));
    CompletableFuture<Object> other = asked.returning("value");

    rig.runNext();

    assertThat(stopping).isCompletedWithValue(true);
    assertThat(other).isCompletedWithValue("value");
  }

  @Test
  void taskThatStopsTheEngineDoesNotWaitForItsOwnPool() {
    CompletableFuture<Boolean> waited = new CompletableFuture<>();
    Pause noting =
        nanos -> {
          waited.complete(true);
          throw new InterruptedException();
        };

    Task.of(engine, () -> waited.complete(!engine.shutDown(TestEngine.FOREVER, noting)))
        .submitTo(rig.newPool(1, 0), false);

    assertThat(whenDone(waited)).isCompletedWithValue(false);
  }

  @Test
  void interruptEndsTheDrainAndStaysSet() {
    CompletableFuture<Object> future = asked.returning("value");
    Thread.currentThread().interrupt();

    engine.shutDown(TestEngine.FOREVER, Pause.SLEEP);

    assertThat(Thread.interrupted()).isTrue();
    assertThat(abortOf(future)).isEqualTo(Reason.SHUTDOWN);
    assertThat(rig.logs.warnings())
        .singleElement()
        .asString()
        .contains("was interrupted")
        .doesNotContain("shutdown-timeout");
  }

  @Test
  void slowCallbackHoldsUpNoOtherFuture() {
    rig.threads.allow("callback");
    CompletableFuture<Object> first = asked.returning("value");
    CompletableFuture<Object> second = asked.returning("value");
    CompletableFuture<?> slow = first.handle((value, failure) -> whenDone(second));

    rig.shutDown();

    assertThat(whenDone(slow)).isCompleted();
    assertThat(rig.heard).filteredOn("SHUTDOWN"::equals).hasSize(2);
    assertThat(rig.logs.warnings()).singleElement().asString().doesNotContain("Slow");
  }

  @Test
  void futureWhoseOutcomeIsStuckOnItsWayIsCompleted() {
    CompletableFuture<Object> future = asked.returning("value");
    rig.lastCall().claim(Ending.of(AsyncOutcome.TIMED_OUT, new TimeoutException()), true);

    engine.shutDown(
        Duration.ZERO,
        nanos -> {
          throw new InterruptedException();
        });

    assertThat(Thread.interrupted()).isTrue();
    assertThat(failureOf(future)).isInstanceOf(TimeoutException.class);
  }

  @Test
  void poolsAndTheTimerAreClosedAndTheirThreadsEnd() {
    rig.threads.allow("timer");
    engine.timer().schedule(TestEngine.FOREVER, () -> {});
    Pool pool = rig.newPool(1, 0);
    whenDone(rig.futureMethod(new PoolStage(engine, pool)).returning("value"));

    engine.shutDown(TestEngine.FOREVER, Pause.SLEEP);

    assertThatThrownBy(() -> engine.timer().schedule(TestEngine.FOREVER, () -> {}))
        .isInstanceOf(RejectedExecutionException.class);
    assertThatThrownBy(() -> Task.of(engine, () -> {}).submitTo(pool, false))
        .hasMessageEndingWith("the application has stopped");
    untilEnded(rig.threads.made("worker").get(0));
    untilEnded(rig.threads.made("timer").get(0));
  }
}

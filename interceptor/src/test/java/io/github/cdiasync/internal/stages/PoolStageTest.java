package io.github.cdiasync.internal.stages;

import static io.github.cdiasync.internal.support.Waiting.until;
import static io.github.cdiasync.internal.support.Waiting.untilParkedOn;
import static io.github.cdiasync.internal.support.Waiting.whenDone;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.cdiasync.internal.pool.Capacity;
import io.github.cdiasync.internal.pool.Pool;
import io.github.cdiasync.internal.support.AsyncMethod;
import io.github.cdiasync.internal.support.TestEngine;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Calls on a pool of one thread, which a call that waits for another would hang. */
class PoolStageTest {
  private static final Duration A_SECOND = Duration.ofSeconds(1);

  @RegisterExtension final TestEngine rig = new TestEngine();
  private final Pool pool = poolWithQueueOf(2);
  private final AsyncMethod method = rig.futureMethod(new PoolStage(rig.engine, pool));

  private Pool poolWithQueueOf(int size) {
    return new Pool(
        1,
        new Capacity("test", size, false),
        TestEngine.FOREVER,
        rig.threads.allow("worker"),
        rig.timer);
  }

  @Test
  void callAndItsAsynchronousStagesRunOnThePool() {
    CompletableFuture<String> threads =
        method
            .computing(() -> Thread.currentThread().getName())
            .thenApplyAsync(first -> first + ", " + Thread.currentThread().getName());

    assertThat(whenDone(threads)).isCompletedWithValue("worker, worker");
  }

  @Test
  void workOfAnOrdinaryThreadNeedsNoPatrol() {
    whenDone(whenDone(method.returning("value")).thenApplyAsync(value -> value));

    assertThat(rig.timer.alarmsSet()).isZero();
  }

  @Test
  void cancelledCallLeavesTheQueue() {
    method.computing(new LinkedBlockingQueue<>()::take);
    CompletableFuture<Object> queued = method.returning("value");

    queued.cancel(false);

    assertThat(pool.jobs()).hasSize(1);
  }

  @Test
  void threadCountsAsFreeOnceItsCallHasAnOutcomeAndNotBefore() {
    AsyncMethod alone = rig.futureMethod(new PoolStage(rig.engine, poolWithQueueOf(0)));
    CompletableFuture<Void> release = new CompletableFuture<>();
    CompletableFuture<Object> next =
        alone.computing(release::get).thenCompose(value -> alone.returning("next"));
    untilParkedOn(Future.class, worker());
    assertThatThrownBy(() -> alone.returning("early")).hasMessageContaining("its queue is full");

    release.complete(null);

    assertThat(whenDone(next)).isCompletedWithValue("next");
  }

  @Test
  void waitForAQueuedCallGetsAThreadAtOnce() {
    CompletableFuture<Object> outer = method.computing(() -> method.returning("value").get());

    assertThat(whenDone(outer)).isCompletedWithValue("value");
  }

  @Test
  void waitThatNobodyAnnouncesIsFoundByThePatrol() {
    CompletableFuture<Object> outer =
        method.computing(() -> CompletableFuture.allOf(method.returning("value")).get());
    untilParkedOn(Future.class, worker());

    rig.timer.advance(Duration.ofMillis(10));

    assertThat(whenDone(outer)).isCompleted();
  }

  @Test
  void asynchronousStageThatTheWorkerWaitsForGetsAThread() {
    CompletableFuture<Object> done = whenDone(method.returning("value"));
    CompletableFuture<Object> outer =
        method.computing(() -> done.thenApplyAsync(value -> value + "!").get());
    untilParkedOn(Future.class, worker());

    rig.timer.advance(Duration.ofMillis(10));

    assertThat(whenDone(outer)).isCompletedWithValue("value!");
    assertThat(rig.logs.warnings()).singleElement().asString().contains("such as a task of ");
  }

  @Test
  void asynchronousStageForWhichThePoolHasNoThreadRunsElsewhere() {
    CompletableFuture<Object> done = whenDone(method.returning("value"));
    CompletableFuture<Object> outer =
        method.computing(() -> done.thenApplyAsync(value -> value + "!").get());
    untilParkedOn(Future.class, worker());
    rig.threads.refuse("worker");

    rig.timer.advance(Duration.ofMillis(10));

    assertThat(whenDone(outer)).isCompletedWithValue("value!");
  }

  @Test
  void callThatAnotherThreadComposedIsFoundInALongStall() {
    CompletableFuture<Object> start = new CompletableFuture<>();
    CompletableFuture<Object> outer =
        method.computing(() -> start.thenCompose(method::returning).get());
    untilParkedOn(Future.class, worker());
    start.complete("value");

    rig.timer.advance(A_SECOND);

    assertThat(whenDone(outer)).isCompletedWithValue("value");
  }

  @Test
  void workThatTheWorkerDoesNotWaitForStaysInTheQueue() {
    CompletableFuture<Object> done = whenDone(method.returning("value"));
    method.computing(
        () -> {
          method.returning("nobody waits for this");
          return new CompletableFuture<>().get();
        });
    untilParkedOn(Future.class, worker());
    done.thenRunAsync(() -> {});

    rig.timer.advance(A_SECOND);

    assertThat(rig.threads.made("worker")).hasSize(1);
  }

  @Test
  void holderOfAPermitGetsAThreadWhenTheWorkerWaitsForACallInItsLine() {
    AsyncMethod limited =
        rig.futureMethod(
            new ConcurrencyLimit(1)
                .before(new PoolStage(rig.engine, pool), new Capacity("test", 9, false)));
    CompletableFuture<Object> outer =
        method.computing(
            () -> {
              limited.returning("holder");
              return limited.returning("in the queue").get();
            });

    until(
        "the patrol has helped both",
        () -> {
          rig.timer.advance(Duration.ofMillis(10));
          return outer.isDone();
        });

    assertThat(outer).isCompletedWithValue("in the queue");
  }

  private Thread worker() {
    return rig.threads.made("worker").get(0);
  }
}

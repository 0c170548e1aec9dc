package io.github.cdiasync.extension.managed;

import static io.github.cdiasync.extension.support.Waiting.failureOf;
import static io.github.cdiasync.extension.support.Waiting.resultOf;
import static io.github.cdiasync.extension.support.Waiting.until;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.cdiasync.AsyncAbortedException;
import io.github.cdiasync.extension.support.Gate;
import io.github.cdiasync.extension.support.Waiting;
import jakarta.enterprise.concurrent.AbortedException;
import jakarta.enterprise.concurrent.ManagedExecutorService;
import jakarta.enterprise.concurrent.ManagedExecutors;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TaskShutdownTest extends WithProviders {

  @Test
  void tasksFinishBeforeTheContainerCloses() {
    ManagedExecutorService pool = oneThread();
    Gate busy = occupy(pool);
    Future<Integer> task = pool.submit(() -> 1);
    CompletableFuture<Integer> stage = pool.supplyAsync(() -> 1).thenApplyAsync(n -> n + 1);
    FutureTask<Boolean> closing = new FutureTask<>(app::close, true);
    Thread closer = new Thread(closing);
    closer.start();
    until("the drain has begun", () -> closer.getState() == Thread.State.TIMED_WAITING);

    busy.open();

    assertThat(resultOf(closing)).isTrue();
    assertThat(resultOf(task)).isEqualTo(1);
    assertThat(stage).isCompletedWithValue(2);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void pastTheLimitNoFutureStaysOpenEvenBehindATaskThatWillNotStop(boolean stageRuns)
      throws Exception {
    app.set("shutdown-timeout", "1ms");
    ManagedExecutorService pool = oneThread();
    Gate stubborn = app.gate();
    Future<?> running =
        stageRuns ? pool.runAsync(stubborn::passStubbornly) : pool.submit(stubborn::passStubbornly);
    stubborn.awaitArrivals(1);
    AtomicInteger runs = new AtomicInteger();
    Future<Integer> task = pool.submit(runs::incrementAndGet);
    CompletableFuture<Integer> stage = pool.supplyAsync(runs::incrementAndGet);
    CompletableFuture<Integer> dependent = stage.thenApplyAsync(runs::addAndGet);
    CompletableFuture<Integer> handler = stage.handleAsync((value, failure) -> 0);
    FutureTask<Integer> own = new FutureTask<>(runs::incrementAndGet);
    pool.execute(own);
    Future<Boolean> jdkStage = CompletableFuture.supplyAsync(Thread::interrupted, pool);
    Future<Boolean> jdkTask =
        new ExecutorCompletionService<Boolean>(pool).submit(Thread::interrupted);

    app.close();

    assertThat(List.of(running, task, stage, dependent, handler, own, jdkStage, jdkTask))
        .allMatch(Future::isDone);
    for (Future<?> future : List.of(running, task, stage, dependent)) {
      assertThat(failureOf(future))
          .isInstanceOfSatisfying(
              AsyncAbortedException.class,
              aborted ->
                  assertThat(aborted.reason()).isEqualTo(AsyncAbortedException.Reason.SHUTDOWN));
    }
    assertThatThrownBy(task::get).isInstanceOf(AbortedException.class);
    assertThat(failureOf(handler)).isInstanceOf(RejectedExecutionException.class);
    assertThat(own).isCancelled();
    assertThat(jdkStage.get()).as("ran interrupted").isTrue();
    assertThat(jdkTask.get()).as("ran interrupted").isTrue();
    assertThat(runs).hasValue(0);
    stubborn.awaitInterrupt();
    assertThat(app.logs.warnings()).singleElement().asString().contains("cut off 6 task(s)");
  }

  @Test
  void laterTasksAreRefused() {
    ManagedExecutorService pool = oneThread();
    app.close();

    assertThatThrownBy(() -> pool.submit(() -> 1))
        .isInstanceOf(RejectedExecutionException.class)
        .hasMessageContaining("has stopped");
    assertThatThrownBy(() -> pool.runAsync(() -> {}))
        .isInstanceOf(RejectedExecutionException.class);
    assertThat(failureOf(pool.completedFuture(1).thenApplyAsync(n -> n)))
        .isInstanceOf(RejectedExecutionException.class);
  }

  @Test
  void aTaskMayCloseTheContainer() {
    ManagedExecutorService pool = oneThread();

    assertThat(resultOf(pool.submit(app::close, "closed"))).isEqualTo("closed");
  }

  @org.junit.jupiter.api.RepeatedTest(10)
  void tasksThatRaceWithCancelAndShutdownAllEndAndAreDoneOnce() {
    app.set("shutdown-timeout", "1ms").set("executor.default.max-threads", "3").start();
    ManagedExecutorService pool = named("default");
    List<Future<?>> futures = Collections.synchronizedList(new ArrayList<>());
    List<Recorder> listeners = Collections.synchronizedList(new ArrayList<>());
    CountDownLatch underWay = new CountDownLatch(200);
    Gate never = app.gate();
    FutureTask<Boolean> submitting =
        new FutureTask<>(
            () -> {
              Random random = new Random(4);
              try {
                for (int i = 0; i < 20_000; i++) {
                  Runnable body = random.nextInt(100) == 0 ? never::pass : () -> {};
                  Future<?> future;
                  if (random.nextBoolean()) {
                    Recorder listener = new Recorder();
                    listeners.add(listener);
                    future = pool.submit(ManagedExecutors.managedTask(body, listener));
                  } else {
                    future = pool.runAsync(body).thenRunAsync(() -> {});
                  }
                  futures.add(future);
                  if (random.nextInt(4) == 0) {
                    future.cancel(true);
                  }
                  underWay.countDown();
                }
                return false;
              } catch (RejectedExecutionException stopped) {
                return true;
              }
            });
    new Thread(submitting).start();
    Waiting.await(underWay);

    app.close();

    resultOf(submitting);
    until("every future has ended", () -> futures.stream().allMatch(Future::isDone));
    for (Recorder listener : listeners) {
      assertThat(listener.awaitDone()).filteredOn(event -> event.startsWith("done")).hasSize(1);
    }
  }
}

package io.github.cdiasync.it.calls;

import static io.github.cdiasync.it.harness.Await.await;
import static io.github.cdiasync.it.harness.Await.failure;
import static io.github.cdiasync.it.harness.Await.result;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.cdiasync.Async;
import io.github.cdiasync.AsyncFailure;
import io.github.cdiasync.AsyncMonitor;
import io.github.cdiasync.it.harness.App;
import io.github.cdiasync.it.harness.Await;
import io.github.cdiasync.it.harness.InContainer;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Inject;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** How calls end on an executor that the server owns. */
@InContainer
class OutcomesIT {
  @ApplicationScoped
  static class Work {
    @Async("reports")
    <T> CompletableFuture<T> run(Callable<CompletableFuture<T>> body) throws Exception {
      return body.call();
    }

    @Async("reports")
    void fail(Throwable cause) throws Throwable {
      throw cause;
    }

    @Async("reports")
    void failAndUpsetAnObserver() {
      throw new IllegalStateException("the original failure");
    }

    @Async("tiny")
    CompletableFuture<Boolean> onTinyPool(CountDownLatch started, CountDownLatch release) {
      started.countDown();
      return completedFuture(await(release));
    }

    @Async(value = "reports", timeout = "50ms")
    CompletableFuture<Void> neverAnswer() {
      return new CompletableFuture<>();
    }

    void upset(@Observes AsyncFailure failure) {
      if (failure.call().method().getName().equals("failAndUpsetAnObserver")) {
        throw new IllegalStateException("the observer's failure");
      }
    }
  }

  @Inject Work work;
  @Inject Witness witness;
  @Inject AsyncMonitor monitor;

  private final CountDownLatch started = new CountDownLatch(1);
  private final CountDownLatch release = new CountDownLatch(1);

  @AfterEach
  void nothingIsLeftInFlight() {
    release.countDown();
    assertThat(monitor.awaitIdle(Await.LIMIT)).isTrue();
    assertThat(monitor.inFlight()).isZero();
  }

  @Test
  void futureFailsWithTheVeryObjectThrown() throws Exception {
    var checked = new IOException("checked");
    var error = new LinkageError("an error");

    assertThat(
            failure(
                work.run(
                    () -> {
                      throw checked;
                    })))
        .isSameAs(checked);
    assertThat(
            failure(
                work.run(
                    () -> {
                      throw error;
                    })))
        .isSameAs(error);
    assertThat(failure(work.run(() -> failedFuture(checked)))).isSameAs(checked);
    assertThat(witness.failures(Work.class, "run")).isEmpty();
  }

  @Test
  void failureOfAVoidMethodReachesBothKindsOfObserverOnce() throws Throwable {
    var cause = new IOException("no route");
    work.fail(cause);

    assertThat(witness.failures(Work.class, "fail"))
        .singleElement()
        .satisfies(
            failure -> {
              assertThat(failure.cause()).isSameAs(cause);
              assertThat(failure.call().arguments()).containsExactly(cause);
              assertThat(failure.call().executorName()).isEqualTo("reports");
            });
    assertThat(witness.nextAsynchronouslyObserved(Work.class, "fail").cause()).isSameAs(cause);
  }

  @Test
  void failureReachesTheServersLogThoughAnObserverThrows(App app) throws Exception {
    app.run(Work.class, Work::failAndUpsetAnObserver);

    app.awaitLog("the original failure");
    app.awaitLog("the observer's failure");
  }

  @Test
  void unfinishedStagesFreeTheOneWorker() throws Exception {
    var allRan = new CountDownLatch(100);
    List<CompletableFuture<Integer>> stages = new ArrayList<>();
    List<CompletableFuture<Integer>> answers = new ArrayList<>();
    for (int i = 0; i < 100; i++) {
      var stage = new CompletableFuture<Integer>();
      stages.add(stage);
      answers.add(
          work.run(
              () -> {
                allRan.countDown();
                return stage;
              }));
    }
    await(allRan);
    assertThat(answers).noneMatch(Future::isDone);

    for (int i = 0; i < 100; i++) {
      stages.get(i).complete(i);
      assertThat(result(answers.get(i))).isEqualTo(i);
    }
  }

  @Test
  void dependentAsyncStageRunsOnTheMethodsExecutor() throws Exception {
    Future<String> stage =
        work.run(() -> completedFuture(1)).thenApplyAsync(value -> Threads.current());

    assertThat(result(stage)).startsWith(Threads.of("reports"));
  }

  @Test
  void cancelStopsAWaitingCallAndInterruptsOnlyTheRunningOne() throws Exception {
    var interrupted = new CompletableFuture<Boolean>();
    var ran = new AtomicBoolean();
    Future<Boolean> running =
        work.run(
            () -> {
              started.countDown();
              interrupted.complete(!await(release));
              return completedFuture(true);
            });
    Future<Boolean> waiting = work.run(() -> completedFuture(ran.getAndSet(true)));
    Future<Boolean> next = work.run(() -> completedFuture(Thread.currentThread().isInterrupted()));
    await(started);

    assertThat(waiting.cancel(false)).isTrue();
    assertThat(running.cancel(true)).isTrue();

    assertThat(result(interrupted)).isTrue();
    assertThat(result(next)).isFalse();
    assertThat(ran).isFalse();
  }

  @Test
  void fullServerExecutorRefusesAtOnce() throws Exception {
    work.run(
        () -> {
          started.countDown();
          return completedFuture(await(release));
        });
    await(started);
    for (int i = 0; i < 100; i++) {
      work.run(() -> completedFuture(null));
    }

    assertThatThrownBy(() -> work.run(() -> completedFuture(null)))
        .isInstanceOf(RejectedExecutionException.class)
        .hasMessageContainingAll("Work.run", "reports");
    assertThatThrownBy(() -> work.fail(new IOException("never thrown")))
        .isInstanceOf(RejectedExecutionException.class);
    assertThat(monitor.inFlight()).isEqualTo(101);
  }

  @Test
  void fullPoolFromSettingsRefusesAtOnce() {
    work.onTinyPool(started, release);
    await(started);
    work.onTinyPool(started, release);

    assertThatThrownBy(() -> work.onTinyPool(started, release))
        .isInstanceOf(RejectedExecutionException.class)
        .hasMessageContainingAll("Work.onTinyPool", "tiny");
  }

  @Test
  void timerWorksOnThePlatformsThreads() throws Exception {
    assertThat(failure(work.neverAnswer())).isInstanceOf(TimeoutException.class);
  }
}

package io.github.cdiasync.extension.managed;

import static io.github.cdiasync.extension.support.Waiting.blockedIn;
import static io.github.cdiasync.extension.support.Waiting.failureOf;
import static io.github.cdiasync.extension.support.Waiting.resultOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.cdiasync.extension.support.Gate;
import io.github.cdiasync.extension.support.Waiting;
import io.github.cdiasync.extension.support.Work;
import jakarta.enterprise.concurrent.AbortedException;
import jakarta.enterprise.concurrent.ManagedExecutorService;
import jakarta.enterprise.concurrent.ManagedExecutors;
import jakarta.enterprise.concurrent.ManagedTask;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SubmittedTasksTest extends WithProviders {

  @Test
  void everyWayOfSubmittingRunsOnThePoolInTheCallersContext() throws Exception {
    ManagedExecutorService pool = oneThread();
    List<String> seen = new CopyOnWriteArrayList<>();
    Callable<Boolean> callable = () -> seen.add(Tenant.get() + " on " + Work.thread());
    Runnable runnable = () -> seen.add(Tenant.get() + " on " + Work.thread());
    Tenant.set("acme");

    pool.execute(runnable);
    assertThat(resultOf(pool.submit(runnable))).isNull();
    assertThat(resultOf(pool.submit(runnable, "given"))).isEqualTo("given");
    assertThat(resultOf(pool.submit(callable))).isTrue();
    assertThat(pool.invokeAll(List.of(callable)).get(0).get()).isTrue();
    assertThat(pool.invokeAll(List.of(callable), 1, TimeUnit.DAYS).get(0).get()).isTrue();
    assertThat(pool.invokeAny(List.of(callable))).isTrue();
    assertThat(pool.invokeAny(List.of(callable), 1, TimeUnit.DAYS)).isTrue();
    resultOf(pool.runAsync(runnable));

    assertThat(seen).hasSize(9).containsOnly("acme on cdi-async-default-1");
  }

  @Test
  void aTaskHasTheCallersClassLoader() {
    ManagedExecutorService pool = oneThread();
    ClassLoader other = new ClassLoader(loader) {};
    Thread.currentThread().setContextClassLoader(other);

    assertThat(resultOf(pool.submit(() -> Thread.currentThread().getContextClassLoader())))
        .isSameAs(other);
  }

  @Test
  void whateverATaskThrowsIsTheCause() {
    ManagedExecutorService pool = oneThread();
    for (Throwable thrown :
        List.of(
            new IOException(),
            new CancellationException(),
            new CompletionException(new IOException()),
            new StackOverflowError())) {
      Future<?> future =
          pool.submit(
              () -> {
                if (thrown instanceof Error error) {
                  throw error;
                }
                throw (Exception) thrown;
              });

      assertThat(failureOf(future)).isSameAs(thrown);
      assertThat(future.isCancelled()).isFalse();
    }
  }

  @Test
  void theFailureOfAnExecutedTaskIsLoggedUnderItsName() {
    ManagedExecutorService pool = oneThread();
    RuntimeException failure = new IllegalStateException();
    Runnable task =
        () -> {
          throw failure;
        };

    pool.execute(
        ManagedExecutors.managedTask(task, Map.of(ManagedTask.IDENTITY_NAME, "import"), null));
    resultOf(pool.submit(() -> true));

    assertThat(app.logs.errors())
        .singleElement()
        .satisfies(
            error -> {
              assertThat(error.getThrown()).isSameAs(failure);
              assertThat(error.getMessage()).contains("import", "default");
            });
  }

  @Test
  void aCancelledTaskNeverRunsAndFreesItsPlace() {
    app.set("executor.default.queue-size", "1");
    ManagedExecutorService pool = oneThread();
    Gate busy = occupy(pool);
    AtomicInteger runs = new AtomicInteger();
    List<Supplier<Future<?>>> ways =
        List.of(
            () -> pool.submit(runs::incrementAndGet),
            () -> pool.supplyAsync(runs::incrementAndGet),
            () -> pool.completedFuture(1).thenApplyAsync(runs::addAndGet));

    for (Supplier<Future<?>> way : ways) {
      Future<?> waiting = way.get();
      assertThatThrownBy(() -> pool.submit(() -> 1))
          .isInstanceOf(RejectedExecutionException.class)
          .hasMessageContaining("cdi-async.executor.default.queue-size");
      assertThat(waiting.cancel(false)).isTrue();
      assertThat(waiting).isCancelled();
    }
    Future<String> next = pool.submit(() -> "ran");
    busy.open();

    assertThat(resultOf(next)).isEqualTo("ran");
    assertThat(runs).hasValue(0);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void cancelInterruptsTheTaskAndNotTheNext(boolean stage) {
    ManagedExecutorService pool = oneThread();
    Gate gate = app.gate();
    Future<?> running = stage ? pool.runAsync(gate::pass) : pool.submit(gate::pass);
    Future<Boolean> next = pool.submit(() -> Thread.currentThread().isInterrupted());
    gate.awaitArrivals(1);

    assertThat(running.cancel(true)).isTrue();

    gate.awaitInterrupt();
    assertThat(resultOf(next)).isFalse();
    assertThatThrownBy(running::get).isInstanceOf(CancellationException.class);
  }

  @Test
  void aFullPoolRefusesANewChainAndFailsADependentStage() {
    app.set("executor.default.queue-size", "0");
    ManagedExecutorService pool = oneThread();
    CompletableFuture<Integer> source = pool.newIncompleteFuture();
    CompletableFuture<Integer> dependent = source.thenApplyAsync(n -> n);
    occupy(pool);

    source.complete(1);

    assertThat(failureOf(dependent)).isInstanceOf(RejectedExecutionException.class);
    assertThatThrownBy(() -> pool.supplyAsync(() -> 1))
        .isInstanceOf(RejectedExecutionException.class);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aCallerWaitsForRoomIfSoConfigured(boolean stage) {
    app.set("executor.default.queue-size", "0").set("executor.default.when-full", "wait");
    ManagedExecutorService pool = oneThread();
    Gate busy = occupy(pool);

    Waiting.Blocked<Future<Integer>> caller =
        blockedIn(() -> stage ? pool.supplyAsync(() -> 7) : pool.submit(() -> 7));
    busy.open();

    assertThat(resultOf(resultOf(caller.result()))).isEqualTo(7);
  }

  @Test
  void aBatchWithATimeoutDoesNotWaitForRoomBeyondIt() throws Exception {
    app.set("executor.default.queue-size", "0").set("executor.default.when-full", "wait");
    ManagedExecutorService pool = oneThread();
    occupy(pool);

    assertThat(pool.invokeAll(List.of(() -> 1, () -> 2), 200, TimeUnit.MILLISECONDS))
        .hasSize(2)
        .allMatch(Future::isCancelled);
    assertThatThrownBy(() -> pool.invokeAny(List.of(() -> 1), 200, TimeUnit.MILLISECONDS))
        .isInstanceOf(TimeoutException.class);
  }

  @Test
  void invokeAllCancelsWhatItsTimeDoesNotCover() throws Exception {
    ManagedExecutorService pool = oneThread();
    occupy(pool);

    List<Future<Integer>> futures =
        pool.invokeAll(List.of(() -> 1, () -> 2), 1, TimeUnit.MILLISECONDS);

    assertThat(futures).hasSize(2).allMatch(Future::isCancelled);
    assertThatThrownBy(() -> pool.invokeAny(List.of(() -> 1), 1, TimeUnit.MILLISECONDS))
        .isInstanceOf(TimeoutException.class);
  }

  @Test
  void invokeAnyGivesTheFirstSuccessOrElseAFailure() throws Exception {
    ManagedExecutorService pool = oneThread();
    IOException failure = new IOException();
    Callable<String> failing =
        () -> {
          throw failure;
        };

    assertThat(pool.invokeAny(List.of(failing, () -> "second"))).isEqualTo("second");
    assertThatThrownBy(() -> pool.invokeAny(List.of(failing, failing)))
        .isInstanceOf(ExecutionException.class)
        .cause()
        .isSameAs(failure);
    assertThatIllegalArgumentException().isThrownBy(() -> pool.invokeAny(List.of()));
  }

  @Test
  void aRefusedBatchLeavesNothingInTheQueue() {
    app.set("executor.default.queue-size", "1");
    ManagedExecutorService pool = oneThread();
    Gate busy = occupy(pool);

    assertThatThrownBy(() -> pool.invokeAll(List.of(() -> 1, () -> 2)))
        .isInstanceOf(RejectedExecutionException.class);
    Future<Integer> next = pool.submit(() -> 3);
    busy.open();

    assertThat(resultOf(next)).isEqualTo(3);
  }

  @Test
  void aWorkerMayWaitForWorkThatIsQueuedBehindIt() {
    ManagedExecutorService pool = oneThread();
    Work work = app.get(Work.class);
    List<Callable<Integer>> waits =
        List.of(
            () -> pool.submit(() -> 1).get(),
            () -> pool.submit(() -> pool.submit(() -> 1).get()).get(1, TimeUnit.DAYS),
            () -> pool.invokeAll(List.<Callable<Integer>>of(() -> 0, () -> 1)).get(1).get(),
            () -> pool.invokeAny(List.<Callable<Integer>>of(() -> 1, () -> 1)),
            () -> pool.supplyAsync(() -> 0).thenApplyAsync(n -> n + 1).join(),
            () ->
                CompletableFuture.allOf(pool.runAsync(() -> {}), pool.runAsync(() -> {}))
                    .thenApply(none -> 1)
                    .join(),
            () -> CompletableFuture.supplyAsync(() -> 1, pool).join(),
            () -> work.supply(() -> 1).join());

    for (Callable<Integer> wait : waits) {
      assertThat(resultOf(pool.submit(wait))).isEqualTo(1);
      assertThat(resultOf(work.supply(() -> resultOf(pool.submit(wait))))).isEqualTo(1);
    }
    assertThat(app.logs.warnings()).singleElement().asString().contains("extra threads");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aWorkerMayWaitForWorkThatAnotherThreadQueued(boolean stage) {
    ManagedExecutorService pool = oneThread();
    CompletableFuture<Future<Integer>> handed = new CompletableFuture<>();
    Future<Integer> waiter = pool.submit(() -> handed.get().get());

    handed.complete(
        stage ? pool.supplyAsync(() -> 0).thenApplyAsync(n -> n + 1) : pool.submit(() -> 1));

    assertThat(resultOf(waiter)).isEqualTo(1);
  }

  @Test
  void aWorkerMayWaitForAStageThatAnOutsideThreadSetsOff() {
    ManagedExecutorService pool = oneThread();
    CompletableFuture<Integer> outside = new CompletableFuture<>();
    CountDownLatch chained = new CountDownLatch(1);
    Future<Integer> waiter =
        pool.submit(
            () -> {
              CompletableFuture<Integer> next = pool.copy(outside).thenApplyAsync(n -> n + 1);
              chained.countDown();
              CompletableFuture.allOf(next).join();
              return next.join();
            });
    Waiting.await(chained);

    outside.complete(1);

    assertThat(resultOf(waiter)).isEqualTo(2);
  }

  @Test
  void contextThatCannotBeCapturedRefusesTheTask() {
    ManagedExecutorService pool = oneThread();
    Tenant.set(Tenant.CANNOT_CAPTURE);

    assertThatThrownBy(() -> pool.submit(() -> 1))
        .isInstanceOf(RejectedExecutionException.class)
        .hasRootCauseMessage(Tenant.CANNOT_CAPTURE);
  }

  @Test
  void contextThatCannotBeAppliedEndsEveryKindOfFuture() {
    ManagedExecutorService pool = oneThread();
    Tenant.set(Tenant.CANNOT_BEGIN);
    FutureTask<Integer> own = new FutureTask<>(() -> 1);

    pool.execute(own);
    Future<Integer> task = pool.submit(() -> 1);

    assertThat(failureOf(pool.supplyAsync(() -> 1))).hasMessage(Tenant.CANNOT_BEGIN);
    assertThatThrownBy(task::get)
        .isInstanceOf(AbortedException.class)
        .hasRootCauseMessage(Tenant.CANNOT_BEGIN);
    assertThat(own).isCancelled();
  }

  @Test
  void theLifeCycleIsNotTheApplications() {
    ManagedExecutorService pool = oneThread();

    assertThatIllegalStateException().isThrownBy(pool::shutdown);
    assertThatIllegalStateException().isThrownBy(pool::shutdownNow);
    assertThatIllegalStateException().isThrownBy(pool::isShutdown);
    assertThatIllegalStateException().isThrownBy(pool::isTerminated);
    assertThatIllegalStateException().isThrownBy(() -> pool.awaitTermination(1, TimeUnit.DAYS));
  }
}

package io.github.cdiasync.extension;

import static io.github.cdiasync.extension.support.Waiting.blockedIn;
import static io.github.cdiasync.extension.support.Waiting.failureOf;
import static io.github.cdiasync.extension.support.Waiting.resultOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.cdiasync.extension.support.App;
import io.github.cdiasync.extension.support.Gate;
import io.github.cdiasync.extension.support.Waiting;
import io.github.cdiasync.extension.support.Work;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The pools that the library builds. */
class PoolTest {
  @RegisterExtension final App app = new App();

  private Work start(int threads, int queueSize) {
    app.set("executor.default.max-threads", "" + threads)
        .set("executor.default.queue-size", "" + queueSize);
    return app.start(Work.class).get(Work.class);
  }

  private Gate occupy(Work work, int threads) {
    Gate gate = app.gate();
    IntStream.range(0, threads).forEach(i -> work.pass(gate));
    gate.awaitArrivals(threads);
    return gate;
  }

  @Test
  void builtInPoolRuns32CallsAtOnceAndQueuesTheRest() {
    Work work = app.start(Work.class).get(Work.class);
    Gate gate = occupy(work, 32);
    Future<String> next = work.pass(gate);

    assertThat(app.monitor().stats().total().waiting()).isOne();
    gate.open();
    assertThat(resultOf(next)).isEqualTo("passed");
  }

  @Test
  void fullQueueRefusesAtOnceAndNamesTheSetting() {
    Work work = start(1, 1);
    Gate gate = occupy(work, 1);
    work.run(() -> {});

    assertThatThrownBy(() -> work.supply(() -> 3))
        .isInstanceOf(RejectedExecutionException.class)
        .hasMessageContainingAll(
            "Work.supply(Supplier)",
            "executor 'default'",
            "cdi-async.executor.default.queue-size",
            "when-full=wait");
    assertThat(app.monitor().inFlight()).isEqualTo(2);
    gate.open();
    app.awaitIdle();
    assertThat(app.failures()).isEmpty();
  }

  @Test
  void cancelledCallFreesItsPlaceAndNeverRuns() {
    Work work = start(1, 1);
    Gate gate = occupy(work, 1);
    List<String> ran = new CopyOnWriteArrayList<>();

    assertThat(work.supply(() -> ran.add("cancelled")).cancel(false)).isTrue();
    work.supply(() -> ran.add("next"));
    gate.open();
    app.awaitIdle();
    assertThat(ran).containsExactly("next");
  }

  @Test
  void interruptNeverReachesTheNextCall() {
    Work work = start(1, 10);
    Gate gate = app.gate();
    Future<String> first = work.pass(gate);
    work.run(() -> Thread.currentThread().interrupt());
    Future<Boolean> next = work.supply(Thread::interrupted);
    gate.awaitArrivals(1);
    first.cancel(true);

    assertThat(resultOf(next)).isFalse();
  }

  @Test
  void unfinishedStagesHoldNoThread() {
    Work work = start(1, 100);
    List<CompletableFuture<Integer>> stages =
        Stream.generate(CompletableFuture<Integer>::new).limit(100).toList();
    CountDownLatch bodies = new CountDownLatch(100);
    List<Future<Integer>> results = new ArrayList<>();
    for (CompletableFuture<Integer> stage : stages) {
      results.add(
          work.future(
              () -> {
                bodies.countDown();
                return stage;
              }));
    }
    Waiting.await(bodies);
    assertThat(results).noneMatch(Future::isDone);

    IntStream.range(0, 100).forEach(i -> stages.get(99 - i).complete(99 - i));
    assertThat(results.stream().map(Waiting::resultOf))
        .containsExactlyElementsOf(IntStream.range(0, 100).boxed().toList());
  }

  @Test
  void callerWaitsForRoomWhenToldTo() {
    app.set("executor.default.when-full", "wait");
    Work work = start(1, 0);
    Gate gate = occupy(work, 1);
    Future<CompletableFuture<String>> caller = blockedIn(() -> work.supply(() -> "ran")).result();

    gate.open();
    assertThat(resultOf(resultOf(caller))).isEqualTo("ran");
  }

  @Test
  void interruptedCallerIsRefused() {
    app.set("executor.default.when-full", "wait");
    Work work = start(1, 0);
    occupy(work, 1);
    Waiting.Blocked<?> caller = blockedIn(() -> work.supply(() -> "ran"));

    caller.thread().interrupt();
    assertThat(failureOf(caller.result()))
        .isInstanceOf(RejectedExecutionException.class)
        .hasMessageContaining("interrupted");
    assertThat(app.monitor().inFlight()).isOne();
  }

  @Test
  void workerThatWouldBlockForRoomIsRefusedAtOnce() {
    app.set("executor.default.when-full", "wait");
    Work work = start(1, 0);

    assertThat(failureOf(work.future(() -> work.supply(() -> 1))))
        .isInstanceOf(RejectedExecutionException.class)
        .hasMessageContainingAll(
            "Work.future(Supplier)", "Work.supply(Supplier)", "would block for room");
  }

  static class Injected {
    @Inject
    @Named("bulk")
    ExecutorService bulk;
  }

  @Test
  void poolFromTheSettingsIsInjectableByNameAndNotTheApplicationsToStop() {
    ExecutorService bulk =
        app.set("executor.bulk.max-threads", "1").start(Injected.class).get(Injected.class).bulk;

    assertThat(resultOf(bulk.submit(Work::thread))).isEqualTo("cdi-async-bulk-1");
    assertThatThrownBy(bulk::shutdown).isInstanceOf(IllegalStateException.class);
    assertThat(app.logs.warnings()).isEmpty();
  }

  @Test
  void threadIsFreeForTheNextCallOnceItsResultIsOut() {
    Work work = start(1, 0);

    assertThat(IntStream.range(0, 2000).map(i -> work.supply(() -> 1).join()).sum())
        .isEqualTo(2000);
  }
}

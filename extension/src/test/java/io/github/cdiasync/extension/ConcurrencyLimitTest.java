package io.github.cdiasync.extension;

import static io.github.cdiasync.extension.support.Waiting.blockedIn;
import static io.github.cdiasync.extension.support.Waiting.failureOf;
import static io.github.cdiasync.extension.support.Waiting.resultOf;
import static io.github.cdiasync.extension.support.Work.here;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.cdiasync.Async;
import io.github.cdiasync.AsyncAbortedException;
import io.github.cdiasync.AsyncFailure;
import io.github.cdiasync.extension.support.App;
import io.github.cdiasync.extension.support.Gate;
import io.github.cdiasync.extension.support.Threads;
import io.github.cdiasync.extension.support.Waiting;
import io.github.cdiasync.extension.support.Work;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code maxConcurrency}. */
class ConcurrencyLimitTest {
  @RegisterExtension final App app = new App();

  static class Two {
    @Async(maxConcurrency = 2)
    <T> CompletableFuture<T> call(Supplier<CompletableFuture<T>> body) {
      return body.get();
    }

    @Async.Exclude
    static Supplier<CompletableFuture<String>> passing(Gate gate) {
      return () -> {
        gate.passStubbornly();
        return completedFuture("passed");
      };
    }
  }

  @Async(maxConcurrency = 1)
  @ApplicationScoped
  static class One {
    void run(Runnable body) {
      body.run();
    }

    <T> CompletableFuture<T> call(Supplier<CompletableFuture<T>> body) {
      return body.get();
    }

    @Async(maxConcurrency = 1)
    Future<String> ownLimit() {
      return here();
    }
  }

  private void start(Class<?>... more) {
    app.customise(weld -> weld.addBeanClasses(more)).start(Two.class, One.class, Work.class);
  }

  /** A new instance each time, since the limit spans them. */
  private Two two() {
    return app.get(Two.class);
  }

  private long waiting() {
    return app.monitor().stats().total().waiting();
  }

  @Test
  void tenCallsReturnAtOnceAndTwoRun() {
    start();
    Gate gate = app.gate();
    List<CompletableFuture<String>> results =
        Stream.generate(() -> two().call(Two.passing(gate))).limit(10).toList();
    gate.awaitArrivals(2);

    assertThat(resultOf(app.get(Work.class).supply(gate::furtherArrivals))).isZero();
    assertThat(waiting()).isEqualTo(8);
    gate.open();
    assertThat(results.stream().map(Waiting::resultOf)).containsOnly("passed");
  }

  @Test
  void placesComeBackAfterAFailureACancelAndARefusal() {
    app.set("executor.default.max-threads", "2").set("executor.default.queue-size", "0");
    start();
    failureOf(two().call(() -> failedFuture(new IOException())));
    app.awaitIdle();
    two().call(CompletableFuture::new).cancel(true);
    app.awaitIdle();
    Gate full = app.gate();
    fillPool(() -> app.get(Work.class).pass(full));
    assertThatThrownBy(() -> two().call(Work::here)).isInstanceOf(RejectedExecutionException.class);
    full.open();
    app.awaitIdle();

    Gate gate = app.gate();
    fillPool(() -> two().call(Two.passing(gate)));
    gate.awaitArrivals(2);
  }

  private static void fillPool(Runnable call) {
    call.run();
    call.run();
  }

  @Test
  void placeIsHeldUntilTheReturnedStageEnds() {
    start();
    One one = app.get(One.class);
    CompletableFuture<String> stage = new CompletableFuture<>();
    CompletableFuture<String> first = one.call(() -> stage);
    Future<Boolean> second = one.call(() -> completedFuture(first.isDone()));
    Waiting.until("the first body has returned", () -> stage.getNumberOfDependents() > 0);

    assertThat(waiting()).isOne();
    stage.complete("");
    assertThat(resultOf(second)).isTrue();
  }

  @Test
  void placeIsHeldUntilACancelledBodyReturns() {
    start();
    One one = app.get(One.class);
    Gate gate = app.gate();
    Future<String> first = one.call(Two.passing(gate));
    Future<String> second = one.call(Work::here);
    gate.awaitArrivals(1);
    first.cancel(true);
    resultOf(one.ownLimit());

    assertThat(waiting()).isOne();
    gate.open();
    assertThat(resultOf(second)).startsWith("cdi-async");
  }

  @Test
  void slowCallbackDoesNotHoldThePlace() {
    start();
    One one = app.get(One.class);
    CompletableFuture<String> stage = new CompletableFuture<>();
    Future<String> chained =
        one.call(() -> stage).thenApply(done -> one.call(() -> completedFuture("next")).join());
    stage.complete("");

    assertThat(resultOf(chained)).isEqualTo("next");
  }

  @ParameterizedTest
  @ValueSource(classes = {Threads.Beans.class, Threads.SameThread.class})
  void methodsOfAClassRunOneByOneInTheOrderMade(Class<?> executors) {
    start(executors);
    One one = app.get(One.class);
    CompletableFuture<String> first = new CompletableFuture<>();
    one.call(() -> first);
    List<Integer> order = new ArrayList<>();
    for (int i = 0; i < 20_000; i++) {
      int number = i;
      if (i % 2 == 0) {
        one.run(() -> order.add(number));
      } else {
        one.call(() -> completedFuture(order.add(number)));
      }
    }
    first.complete("");
    app.awaitIdle();

    assertThat(order).hasSize(20_000).isSorted();
  }

  @Test
  void lineObeysTheExecutorsQueueSizeEvenOnABean() {
    app.set("executor.taskExecutor.queue-size", "1");
    start(Threads.SameThread.class);
    One one = app.get(One.class);
    Future<String> holder = one.call(CompletableFuture::new);
    Future<String> inLine = one.call(Work::here);

    assertThatThrownBy(() -> one.run(() -> {}))
        .isInstanceOf(RejectedExecutionException.class)
        .hasMessageContainingAll(
            "One.run(Runnable)", "maxConcurrency of 1", "executor.taskExecutor.queue-size");
    inLine.cancel(false);
    Future<String> next = one.call(() -> completedFuture("next"));
    holder.cancel(true);
    assertThat(resultOf(next)).isEqualTo("next");
  }

  @Test
  void callerWaitsForRoomInTheLineWhenToldTo() {
    app.set("executor.default.queue-size", "0").set("executor.default.when-full", "wait");
    start();
    One one = app.get(One.class);
    CompletableFuture<String> stage = new CompletableFuture<>();
    one.call(() -> stage);
    Future<CompletableFuture<String>> caller =
        blockedIn(() -> one.call(() -> completedFuture("ran"))).result();

    stage.complete("");
    assertThat(resultOf(resultOf(caller))).isEqualTo("ran");
    assertThat(failureOf(one.call(() -> one.call(Work::here))))
        .hasMessageContaining("would block for room");
  }

  @Test
  void callThatTheExecutorRefusesAfterItsWaitIsAborted() {
    app.set("executor.default.max-threads", "1").set("executor.default.queue-size", "1");
    start();
    One one = app.get(One.class);
    CompletableFuture<String> stage = new CompletableFuture<>();
    one.call(() -> stage);
    one.run(() -> {});
    Gate gate = app.gate();
    app.get(Work.class).pass(gate);
    gate.awaitArrivals(1);
    app.get(Work.class).pass(gate);
    stage.complete("");
    gate.open();
    app.awaitIdle();

    assertThat(app.failures())
        .singleElement()
        .extracting(f -> ((AsyncAbortedException) f.cause()).reason())
        .isEqualTo(AsyncAbortedException.Reason.REJECTED);
  }

  @Test
  void waitThatTheLimitMakesHopelessFailsAtOnce() {
    start();
    One one = app.get(One.class);
    Work work = app.get(Work.class);
    List<Supplier<CompletableFuture<String>>> bodies =
        List.of(
            () -> completedFuture(one.call(Work::here).join()),
            () -> completedFuture(one.call(Work::here).thenApply(s -> s).join()),
            () -> one.call(Work::here),
            () -> completedFuture(work.supply(() -> one.call(Work::here).join()).join()));

    for (Supplier<CompletableFuture<String>> body : bodies) {
      assertThat(failureOf(one.call(body)))
          .isInstanceOf(IllegalStateException.class)
          .hasMessageContainingAll("One.call(Supplier)", "maxConcurrency");
    }
    app.awaitIdle();
  }

  @Test
  void waitIsAllowedWhileAnotherHolderCanStillEnd() {
    start();
    CompletableFuture<String> other = new CompletableFuture<>();
    two().call(() -> other);
    AtomicReference<CompletableFuture<String>> child = new AtomicReference<>();
    Future<String> parent =
        two()
            .call(
                () -> {
                  child.set(two().call(() -> completedFuture("child")));
                  return completedFuture(child.get().join());
                });
    Waiting.until(
        "the parent waits", () -> child.get() != null && child.get().getNumberOfDependents() > 0);

    other.complete("");
    assertThat(resultOf(parent)).isEqualTo("child");
  }

  @Test
  void holderQueuedBehindAWaitingWorkerGetsAThread() {
    app.set("executor.default.max-threads", "1");
    start();
    One one = app.get(One.class);
    Gate gate = app.gate();
    Future<String> parent =
        app.get(Work.class)
            .supply(
                () -> {
                  gate.pass();
                  return one.call(() -> completedFuture("child")).join();
                });
    gate.awaitArrivals(1);
    one.run(() -> {});
    one.run(() -> {});
    gate.open();

    assertThat(resultOf(parent)).isEqualTo("child");
  }

  @Test
  void settingOverridesTheLimit() {
    app.set("method." + Two.class.getName() + ".call.max-concurrency", "3");
    start();
    Gate gate = app.gate();
    IntStream.range(0, 4).forEach(i -> two().call(Two.passing(gate)));
    gate.awaitArrivals(3);

    assertThat(waiting()).isOne();
  }

  @Singleton
  static class Compensator {
    final CompletableFuture<String> result = new CompletableFuture<>();

    void on(@Observes AsyncFailure failure, One one) {
      result.complete(one.call(() -> completedFuture("compensated")).join());
    }
  }

  @Test
  void observerOfATimeoutCanWaitForTheNextCallUnderTheLimit() {
    app.set("method." + One.class.getName() + ".run.timeout", "1s");
    start(Compensator.class);
    Gate gate = app.gate();
    app.get(One.class).run(gate::pass);
    gate.awaitArrivals(1);
    app.timer.advance(Duration.ofSeconds(1));

    assertThat(resultOf(app.get(Compensator.class).result)).isEqualTo("compensated");
  }
}

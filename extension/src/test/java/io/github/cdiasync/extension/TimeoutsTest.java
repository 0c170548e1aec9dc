package io.github.cdiasync.extension;

import static io.github.cdiasync.extension.support.Waiting.blockedIn;
import static io.github.cdiasync.extension.support.Waiting.failureOf;
import static io.github.cdiasync.extension.support.Waiting.resultOf;
import static io.github.cdiasync.extension.support.Work.here;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.Async;
import io.github.cdiasync.AsyncFailure;
import io.github.cdiasync.extension.support.App;
import io.github.cdiasync.extension.support.Gate;
import io.github.cdiasync.extension.support.Waiting;
import io.github.cdiasync.extension.support.Work;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** {@code timeout} and {@code startTimeout}, on a clock that the test moves. */
class TimeoutsTest {
  @RegisterExtension final App app = new App();

  @ApplicationScoped
  static class Timed {
    @Async(timeout = "10s")
    <T> CompletableFuture<T> call(Supplier<CompletableFuture<T>> body) {
      return body.get();
    }

    @Async(timeout = "${limit:PT10S}")
    void run(Runnable body) {
      body.run();
    }

    @Async(startTimeout = "2 s")
    CompletableFuture<String> startSoon(Gate gate) {
      gate.pass();
      return completedFuture("ran");
    }
  }

  private Timed start() {
    return app.start(Timed.class, Work.class).get(Timed.class);
  }

  private void pass(int seconds) {
    app.timer.advance(Duration.ofSeconds(seconds));
  }

  @Test
  void callFailsOnTimeEvenIfItsBodyIgnoresTheInterrupt() {
    Gate gate = app.gate();
    Future<String> result =
        start()
            .call(
                () -> {
                  gate.passStubbornly();
                  return here();
                });
    gate.awaitArrivals(1);
    pass(9);
    assertThat(result).isNotDone();

    pass(1);
    assertThat(failureOf(result))
        .isInstanceOf(TimeoutException.class)
        .hasMessageContainingAll("Timed.call(Supplier)", "timeout of 10s");
    gate.awaitInterrupt();
  }

  @Test
  void voidCallFiresOneEventThoughItsBodyThenFailsToo() {
    Gate gate = app.gate();
    start().run(gate::pass);
    gate.awaitArrivals(1);
    pass(10);
    app.awaitIdle();

    assertThat(app.failures())
        .singleElement()
        .extracting(AsyncFailure::cause)
        .isInstanceOf(TimeoutException.class);
    assertThat(app.logs.errors()).hasSize(1);
    assertThat(app.logs.warnings()).isEmpty();
  }

  @Test
  void returnedStageIsCancelled() {
    CompletableFuture<String> stage = new CompletableFuture<>();
    Future<String> result = start().call(() -> stage);
    Waiting.until("the body has returned", () -> stage.getNumberOfDependents() > 0);
    pass(10);
    app.awaitIdle();

    assertThat(failureOf(result)).isInstanceOf(TimeoutException.class);
    assertThat(stage).isCancelled();
  }

  @Test
  void timeInTheQueueCountsAndSuchACallNeverRuns() {
    app.set("executor.default.max-threads", "1");
    Timed timed = start();
    Gate busy = app.gate();
    Gate body = app.gate();
    app.get(Work.class).pass(busy);
    Future<String> mustStart = timed.startSoon(body);
    Future<String> mustEnd =
        timed.call(
            () -> {
              body.pass();
              return here();
            });

    pass(2);
    assertThat(failureOf(mustStart))
        .isInstanceOf(TimeoutException.class)
        .hasMessageContaining("startTimeout of 2s");
    pass(8);
    assertThat(failureOf(mustEnd)).isInstanceOf(TimeoutException.class);
    busy.open();
    app.awaitIdle();
    assertThat(body.furtherArrivals()).isZero();
  }

  @Test
  void startTimeoutLeavesAStartedCallAlone() {
    Gate gate = app.gate();
    Future<String> result = start().startSoon(gate);
    gate.awaitArrivals(1);
    pass(100);
    gate.open();

    assertThat(resultOf(result)).isEqualTo("ran");
  }

  @Test
  void timeoutReleasesACallerWhoWaitsForRoom() {
    app.set("executor.default.max-threads", "1")
        .set("executor.default.queue-size", "0")
        .set("executor.default.when-full", "wait");
    Timed timed = start();
    app.get(Work.class).pass(app.gate());
    Future<CompletableFuture<String>> caller = blockedIn(() -> timed.call(Work::here)).result();
    pass(10);

    assertThat(failureOf(resultOf(caller))).isInstanceOf(TimeoutException.class);
  }

  @Test
  void slowCallbackDelaysNoOtherTimeout() {
    Timed timed = start();
    Gate slow = app.gate();
    timed.call(CompletableFuture::new).whenComplete((value, failure) -> slow.pass());
    Future<String> other = timed.call(CompletableFuture::new);
    pass(10);

    slow.awaitArrivals(1);
    assertThat(failureOf(other)).isInstanceOf(TimeoutException.class);
  }

  @Test
  void finishedCallsLeaveNoAlarm() {
    Timed timed = start();
    Future<String> open = timed.call(CompletableFuture::new);
    assertThat(app.timer.alarmsSet()).isOne();

    timed.call(Work::here);
    failureOf(timed.call(() -> failedFuture(new IOException())));
    open.cancel(true);
    app.awaitIdle();
    assertThat(app.timer.alarmsSet()).isZero();
  }

  @Test
  void settingsSetAndRemoveTimeLimits() {
    app.set("method." + Timed.class.getName() + ".call.timeout", "");
    app.set("method." + Work.class.getName() + ".future.timeout", "1m");
    Future<String> unlimited = start().call(CompletableFuture::new);
    Future<String> limited = app.get(Work.class).future(CompletableFuture::new);
    pass(60);

    assertThat(failureOf(limited)).hasMessageContaining("timeout of 60s");
    assertThat(unlimited.cancel(true)).as("still open").isTrue();
  }

  @Singleton
  static class Blocking {
    Gate gate;

    void on(@Observes AsyncFailure failure) {
      failure.markHandled();
      gate.pass();
    }
  }

  @Test
  void blockedObserversKeepNoFutureOpen() {
    Timed timed = app.start(Timed.class, Blocking.class).get(Timed.class);
    Gate observers = app.gate();
    app.get(Blocking.class).gate = observers;
    Gate bodies = app.gate();
    IntStream.range(0, 70).forEach(i -> timed.run(bodies::pass));
    pass(10);
    observers.awaitArrivals(64);
    Future<String> result = timed.call(CompletableFuture::new);
    pass(10);

    assertThat(failureOf(result)).isInstanceOf(TimeoutException.class);
  }
}

package io.github.cdiasync.it.control;

import static io.github.cdiasync.it.control.Waiting.failureOf;
import static io.github.cdiasync.it.control.Waiting.resultOf;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.cdiasync.Async;
import io.github.cdiasync.it.harness.Await;
import io.github.cdiasync.it.harness.InContainer;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

@InContainer
class LimitsIT extends Fixture {
  @ApplicationScoped
  static class Calls {
    @Async(maxConcurrency = 2)
    <T> CompletableFuture<T> two(Callable<T> body) {
      return outcomeOf(body);
    }

    @Async(value = "tiny", maxConcurrency = 2)
    <T> CompletableFuture<T> twoOnTiny(Callable<T> body) {
      return outcomeOf(body);
    }

    @Async("tiny")
    <T> CompletableFuture<T> tiny(Callable<T> body) {
      return outcomeOf(body);
    }

    @Async("pair")
    <T> CompletableFuture<T> parent(Callable<T> body) {
      return outcomeOf(body);
    }

    @Async("pair")
    CompletableFuture<String> child() {
      return completedFuture("child");
    }

    @Async(value = "batch", maxConcurrency = 20)
    CompletionStage<Void> pending(BlockingQueue<CompletableFuture<Void>> replies) {
      var reply = new CompletableFuture<Void>();
      replies.add(reply);
      return reply;
    }

    @Async(timeout = "10m")
    <T> CompletableFuture<T> timed(Callable<T> body) {
      return outcomeOf(body);
    }

    @Async(maxConcurrency = 1, startTimeout = "1m")
    <T> CompletableFuture<T> prompt(Callable<T> body) {
      return outcomeOf(body);
    }
  }

  @Inject Calls calls;

  @Test
  void tenCallsReturnAtOnceAndAtMostTwoRun() throws Exception {
    var running = new AtomicInteger();
    Callable<Integer> body =
        () -> {
          int together = running.incrementAndGet();
          gate.pass();
          running.decrementAndGet();
          return together;
        };
    var futures = IntStream.range(0, 10).mapToObj(i -> calls.two(body)).toList();
    gate.awaitArrivals(2);
    assertThat(monitor.stats().total().waiting()).isEqualTo(8);
    gate.open();

    for (var future : futures) {
      assertThat(resultOf(future)).isBetween(1, 2);
    }
  }

  @Test
  void placesComeBackAfterAFailureAndACancel() throws Exception {
    for (int i = 0; i < 2; i++) {
      failureOf(calls.two(() -> Integer.parseInt("not a number")));
    }
    var running = List.of(calls.two(gate::pass), calls.two(gate::pass));
    gate.awaitArrivals(2);
    calls.two(() -> ran.add("cancelled in the line")).cancel(false);
    running.forEach(future -> future.cancel(true));
    gate.open();

    var together = new CyclicBarrier(2);
    var both = List.of(calls.two(together::await), calls.two(together::await));
    assertThat(resultOf(both.get(0)) + resultOf(both.get(1))).isOne();
    assertThat(ran).isEmpty();
  }

  @Test
  void placesComeBackAfterARefusal() throws Exception {
    calls.tiny(gate::pass);
    var queued = calls.tiny(() -> true);
    for (int i = 0; i < 4; i++) {
      assertThatThrownBy(() -> calls.twoOnTiny(() -> true))
          .isInstanceOf(RejectedExecutionException.class)
          .hasMessageContainingAll("twoOnTiny", "its queue");
    }
    gate.open();
    resultOf(queued);

    assertThat(resultOf(calls.twoOnTiny(() -> true))).isTrue();
  }

  @Test
  void parentsThatFillThePoolAndJoinAChildFinish() throws Exception {
    long before = monitor.stats().total().submitted();
    Callable<String> body = () -> gate.pass() ? calls.child().join() : "";
    var parents = List.of(calls.parent(body), calls.parent(body));
    gate.awaitArrivals(2);
    gate.open();

    assertThat(resultOf(parents.get(0))).isEqualTo("child");
    assertThat(resultOf(parents.get(1))).isEqualTo("child");
    assertThat(monitor.stats().total().submitted() - before).isEqualTo(4);
  }

  /** {@code examples/batch} does this with two million calls, in a small heap. */
  @Test
  void batchOfPendingStagesIsNeverRefusedAndStaysBounded() throws Exception {
    int count = 5_000;
    BlockingQueue<CompletableFuture<Void>> replies = new LinkedBlockingQueue<>();
    var mostPending =
        calls.tiny(
            () -> {
              int most = 0;
              Await.until("the line to fill", () -> monitor.inFlight() > 120);
              for (int i = 0; i < count; i++) {
                var reply = replies.poll(Waiting.GUARD_SECONDS, TimeUnit.SECONDS);
                most = Math.max(most, replies.size() + 1);
                reply.complete(null);
              }
              return most;
            });
    var succeeded = new AtomicInteger();
    int mostInFlight = 0;
    for (int i = 0; i < count; i++) {
      calls.pending(replies).thenRun(succeeded::incrementAndGet);
      mostInFlight = Math.max(mostInFlight, monitor.inFlight());
    }

    assertThat(resultOf(mostPending)).isLessThanOrEqualTo(20);
    awaitIdle();
    assertThat(succeeded).hasValue(count);
    // The places and the line, and a call on each thread that is still being counted out.
    assertThat(mostInFlight).isBetween(120, 120 + 34);
  }

  @Test
  void timeoutFailsTheCallOnTimeThoughTheBodyGoesOn() throws Exception {
    var future = calls.timed(gate::pass);
    gate.awaitArrivals(1);
    clock.advanceMinutes(10);

    assertThat(failureOf(future))
        .isInstanceOf(TimeoutException.class)
        .hasMessageContaining("timed");
    gate.awaitInterrupt();
    assertThat(monitor.inFlight()).isOne();
  }

  @Test
  void callThatMissesItsStartTimeoutNeverRuns() throws Exception {
    var started = calls.prompt(gate::pass);
    gate.awaitArrivals(1);
    var late = calls.prompt(() -> ran.add("late"));
    clock.advanceMinutes(1);

    assertThat(failureOf(late)).isInstanceOf(TimeoutException.class);
    gate.open();
    assertThat(resultOf(started)).isTrue();
    awaitIdle();
    assertThat(ran).isEmpty();
  }

  @Test
  void finishedCallLeavesNoTimer() throws Exception {
    var future = calls.timed(gate::pass);
    assertThat(clock.alarmsSet()).isOne();
    gate.open();
    resultOf(future);

    assertThat(clock.alarmsSet()).isZero();
  }
}

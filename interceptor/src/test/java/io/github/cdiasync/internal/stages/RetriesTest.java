package io.github.cdiasync.internal.stages;

import static io.github.cdiasync.internal.support.Waiting.failureOf;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.cdiasync.AsyncOutcome;
import io.github.cdiasync.CallInfo;
import io.github.cdiasync.internal.call.Attempt;
import io.github.cdiasync.internal.call.Stage;
import io.github.cdiasync.internal.pool.Capacity;
import io.github.cdiasync.internal.support.AsyncMethod;
import io.github.cdiasync.internal.support.TestEngine;
import io.github.cdiasync.internal.time.RetryPolicy;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RetriesTest {
  private static final Duration WAIT = ofMinutes(1);
  private static final Duration RUN_TIMEOUT = ofSeconds(10);

  @RegisterExtension final TestEngine rig = new TestEngine();
  private final Capacity capacity = new Capacity("test", 2, false);
  private final AtomicInteger runs = new AtomicInteger();

  private AsyncMethod retried(int attempts) {
    RetryPolicy policy = new RetryPolicy(attempts, WAIT, WAIT, List.of(Exception.class), List.of());
    Stage timed = new RunTimeouts(rig.timer, RUN_TIMEOUT, rig.executor);
    return rig.futureMethod(new Retries(rig.engine, rig.timer, policy, capacity, timed));
  }

  private Object fail() throws IOException {
    throw new IOException("failure " + runs.incrementAndGet());
  }

  private void nextAttempt() {
    rig.timer.advance(WAIT);
    rig.runAll();
  }

  @Test
  void callInBackOffSaysWhyAndForHowLong() {
    retried(2).call(this::fail);

    rig.runAll();

    Attempt next = rig.lastCall().attempt();
    assertThat(next.waitsFor()).isEqualTo(Stage.Wait.RETRY);
    assertThat(next.timeLeft().orElseThrow()).isBetween(ofSeconds(48), WAIT);
    assertThat(next.lastStackTrace().orElseThrow()).contains("RetriesTest.fail");
    assertThat(rig.heard).endsWith("retrying after 1");
    assertThat(rig.total().retries()).isOne();
    rig.shutDown();
    assertThat(rig.logs.warnings())
        .singleElement()
        .asString()
        .contains("had failed with", "failure 1");
  }

  @Test
  void onlyTheLatestFailuresAreRemembered() {
    AsyncMethod method = retried(30);
    method.call(this::fail);
    rig.runAll();
    Attempt second = rig.lastCall().attempt();

    IntStream.range(1, 20).forEach(i -> nextAttempt());
    assertThat(second.lastStackTrace()).isPresent();
    nextAttempt();

    assertThat(second.lastStackTrace()).isEmpty();
    List<CallInfo.Failure> failures = rig.lastCall().attempt().earlierFailures();
    assertThat(failures)
        .extracting(CallInfo.Failure::attempt)
        .isEqualTo(IntStream.rangeClosed(12, 21).boxed().toList());
    assertThat(failures.get(0).error()).endsWith("failure 12");
  }

  @Test
  void newCallsAreRefusedWhileAQueueOfCallsWaitsForARetry() {
    AsyncMethod method = retried(2);
    CompletableFuture<Object> first = method.call(this::fail);
    method.call(this::fail);
    rig.runAll();

    assertThatThrownBy(() -> method.returning(1)).hasMessageContaining("waiting for a retry");

    first.cancel(false);
    CompletableFuture<Object> accepted = method.returning(2);
    rig.runAll();
    assertThat(accepted).isCompletedWithValue(2);
  }

  @Test
  void openStageIsCancelledAndTriedAgainAfterItsRunTimeout() {
    List<CompletableFuture<Object>> stages =
        List.of(new CompletableFuture<>(), new CompletableFuture<>());
    CompletableFuture<Object> call = retried(2).call(() -> stages.get(runs.getAndIncrement()));
    rig.runAll();

    rig.timer.advance(RUN_TIMEOUT);
    assertThat(stages.get(0)).isCancelled();
    assertThat(call).isNotDone();
    nextAttempt();
    rig.timer.advance(RUN_TIMEOUT);

    assertThat(failureOf(call))
        .isInstanceOf(TimeoutException.class)
        .hasMessageEndingWith("runTimeout of 10s, in attempt 2");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void bodyThatPassesItsRunTimeoutIsInterruptedAndTriedAgainOnceItReturns(boolean complete) {
    List<Object> seen = new ArrayList<>();
    CompletableFuture<Object> call =
        retried(2)
            .call(
                () -> {
                  if (runs.incrementAndGet() == 2) {
                    return completedFuture("in time");
                  }
                  rig.timer.advance(RUN_TIMEOUT.plus(WAIT));
                  seen.addAll(List.of(Thread.interrupted(), rig.tasks.size()));
                  return complete ? completedFuture("late") : new CompletableFuture<>();
                });
    rig.runAll();

    nextAttempt();

    assertThat(seen).containsExactly(true, 0);
    assertThat(call).isCompletedWithValue("in time");
    assertThat(rig.timer.alarmsSet()).isZero();
  }

  @Test
  void lastAttemptFailsOnTimeAndCountsAsOverrunningUntilItReturns() {
    List<Object> seen = new ArrayList<>();
    retried(1)
        .running(
            () -> {
              rig.timer.advance(RUN_TIMEOUT);
              seen.addAll(
                  List.of(rig.total().ended(AsyncOutcome.TIMED_OUT), rig.total().overrunning()));
            });

    rig.runAll();

    assertThat(seen).containsExactly(1L, 1L);
    assertThat(rig.total().overrunning()).isZero();
  }
}

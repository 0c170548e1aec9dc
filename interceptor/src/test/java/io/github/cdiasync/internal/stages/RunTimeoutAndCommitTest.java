package io.github.cdiasync.internal.stages;

import static io.github.cdiasync.internal.support.Waiting.failureOf;
import static java.util.concurrent.CompletableFuture.completedStage;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.internal.call.Stage;
import io.github.cdiasync.internal.pool.Capacity;
import io.github.cdiasync.internal.support.AsyncMethod;
import io.github.cdiasync.internal.support.TestEngine;
import io.github.cdiasync.internal.time.RetryPolicy;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeoutException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A runTimeout spares the method's commit, and covers what is unfinished after that. */
class RunTimeoutAndCommitTest {
  private static final Duration WAIT = Duration.ofMinutes(1);
  private static final Duration RUN_TIMEOUT = Duration.ofSeconds(10);

  @RegisterExtension final TestEngine rig = new TestEngine();

  private AsyncMethod method(int attempts) {
    RetryPolicy policy = new RetryPolicy(attempts, WAIT, WAIT, List.of(Exception.class), List.of());
    Stage timed = new RunTimeouts(rig.timer, RUN_TIMEOUT, rig.executor);
    return rig.futureMethod(
        new Retries(rig.engine, rig.timer, policy, new Capacity("test", 2, false), timed));
  }

  /** Does to the attempt what the interceptors around a transaction do. */
  private Object commit(Duration length, Object result) {
    assertThat(rig.lastCall().attempt().finishInTime()).isTrue();
    rig.timer.advance(length);
    return result;
  }

  @Test
  void slowCommitIsNotRepeatedForACompletedMinimalStage() {
    CompletableFuture<Object> call =
        method(2).call(() -> commit(RUN_TIMEOUT, completedStage("committed")));

    rig.runAll();

    assertThat(call).isCompletedWithValue("committed");
  }

  @Test
  void slowCommitLeavesNoTimeForAnOpenMinimalStage() {
    CompletableFuture<Object> call =
        method(1)
            .call(() -> commit(RUN_TIMEOUT, new CompletableFuture<>().minimalCompletionStage()));

    rig.runAll();

    assertThat(failureOf(call)).isInstanceOf(TimeoutException.class);
  }

  @ParameterizedTest
  @CsvSource({"1, false", "1, true", "2, false", "2, true"})
  void plainFutureTimesOutAfterTheCommit(int attempts, boolean slowCommit) {
    Duration length = slowCommit ? RUN_TIMEOUT : Duration.ZERO;
    List<Future<?>> returned = new ArrayList<>();
    CompletableFuture<Object> call =
        method(attempts)
            .call(
                () -> {
                  Future<?> never = new NeverDone(RUN_TIMEOUT.minus(length));
                  returned.add(never);
                  return commit(length, never);
                });

    rig.runAll();
    rig.timer.advance(WAIT);
    rig.runAll();

    assertThat(failureOf(call)).isInstanceOf(TimeoutException.class);
    assertThat(returned).hasSize(attempts).allMatch(Future::isCancelled);
  }

  @Test
  void slowCommitIsNotRepeatedForAFinishedPlainFuture() {
    FutureTask<String> done = new FutureTask<>(() -> "committed");
    done.run();
    CompletableFuture<Object> call = method(2).call(() -> commit(RUN_TIMEOUT, done));

    rig.runAll();

    assertThat(call).isCompletedWithValue("committed");
  }

  /** Lets time pass while the worker waits for it, and fails where that would wait for ever. */
  private final class NeverDone extends FutureTask<Object> {
    private final Duration timeLeft;

    NeverDone(Duration timeLeft) {
      super(() -> "never run");
      this.timeLeft = timeLeft;
    }

    @Override
    public Object get() throws InterruptedException {
      rig.timer.advance(timeLeft);
      if (Thread.interrupted()) {
        throw new InterruptedException();
      }
      throw new AssertionError("The worker was not interrupted");
    }
  }
}
